#!/usr/bin/env bash
# What planning again after delays and breakdowns gains over driving the plan as it was made.
#
#   [BOOKED=1] [TRAINING=30] [TEST=60] [TRIALS=8] experiments/replanning.sh [OVERRIDE ...]
#
# With BOOKED, all orders are known in the morning, each with a slot of two hours.
# Each side has its margin tuned on the training days, with the same number of trials. Both then
# meet the test days, with the same driving times and the same times of breakdown.
set -euo pipefail
out=outputs/replanning${BOOKED:+-booked}
terms=(read.orders_until=16:00 read.promise=120)
[ -z "${BOOKED:-}" ] || terms=(read.orders_until=08:00)

# An order's slot begins at the first full hour after its release.
book() {
  awk -F, -v OFS=, 'NR == 1 { $5 = "window" } NR > 2 { $5 = ($5 + 1) ":00-" ($5 + 3) ":00" } 1' "$1" >"$1.new"
  mv "$1.new" "$1"
}

# Prints the folder of so many days, whose towns and seeds count on from an offset.
generate() {
  local folder=$out/days/$1-$2
  for seed in $(seq $(($2 + 1)) $(($2 + $1))); do
    [ ! -e "$folder/$seed.csv" ] || continue
    dvrp generate --requests 60 --town "$seed" --seed "$seed" --out "$folder/$seed.csv" >/dev/null
    [ -z "${BOOKED:-}" ] || book "$folder/$seed.csv"
  done
  echo "$folder"
}

training=$(generate "${TRAINING:-30}" 1000) test=$(generate "${TEST:-60}" 2000)
common=("$@")
for word in read.capacity=60 read.speed=30 read.day=08:00-18:00 "${terms[@]}" \
  read.vehicles=4 delays=0.3 breakdowns=1 seeds=1; do
  [[ " $*" == *" ${word%%=*}="* ]] || common+=("$word")
done

table=$out/replanning.yaml
printf 'title: Planning again against driving the first plan\ncolumns:\n' >"$table"
for replan in true false; do
  dvrp tune "suite=$training" "${common[@]}" "replan=$replan" 'margin=range(0,0.51,0.05)' \
    "trials=${TRIALS:-8}" holdout=0 "out=$out/tuning-$replan"
  margin=$(grep -o 'margin=[0-9.]*' "$out/tuning-$replan/best.yaml" || echo margin=0)
  echo "  - replan=$replan $margin" >>"$table"
done

# Status 3 only says that some orders were not served, which the table shows.
dvrp run "experiment=$table" "suite=$test" "${common[@]}" "out=$out/report" || [ $? = 3 ]
