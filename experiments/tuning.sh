#!/usr/bin/env bash
# Tune every solver that the manual compares, with the same number of trials, on each kind of day.
#
#   [ONLY=SOLVER] experiments/tuning.sh stock|loaded|waves|meals|vienna [OVERRIDE ...]
#
# `waves` needs public instances of the competition, never the final's, in $DVRP_DATA/euro/training.
# Within a kind, each budget.scale gives a run about the same CPU time.
set -euo pipefail
kind=$1 more=("${@:2}") out=outputs/tuning trials=24
days=$out/days/$kind

tune() {
  [ "${ONLY:-$1}" = "$1" ] || return 0
  dvrp tune "${common[@]}" "${@:2}" "trials=$trials" holdout=0.3 seeds=1 "out=$out/$kind-$1" "${more[@]}"
}

generate() {
  [ -e "$days/$1" ] || dvrp generate "${@:2}" --out "$days/$1" >/dev/null
}

case $kind in
stock)
  shapes=(heavy clustered heavy uniform) sizes=(75 100 125)
  for seed in $(seq 1001 1048); do
    generate "$seed.vrp" --requests "${sizes[seed % 3]}" --shape "${shapes[seed % 4]}" --seed "$seed"
  done
  common=("suite=$days")
  cutoffs=cutoff=0.5,0.6,0.7 t_ac='algo.advance=interval(0.04,0.16)'
  search=('algo.hot=tag(log,interval(0.3,1.5))' 'algo.cold=tag(log,interval(0.004,0.04))')
  tune sisr algo=sisr budget.scale=0.08 "$cutoffs" "$t_ac" "${search[@]}" \
    'algo.stock.discount=interval(0.1,0.4)' 'algo.stock.reward=interval(0.4,1.8)'
  tune pyvrp algo=pyvrp budget.scale=0.05 "$cutoffs" "$t_ac" \
    'algo.first_penalty=tag(log,interval(1,20))'
  tune myopic algo=sisr algo.lookahead=false budget.scale=0.08 "$cutoffs" "$t_ac" "${search[@]}"
  tune cmaes algo=cmaes budget.scale=0.03 'algo.sigma=tag(log,interval(0.005,0.2))' \
    'algo.population=range(8,49,4)'
  ;;
loaded)
  for town in $(seq 1 40); do
    generate "$town.csv" --requests 80 --town "$town" --seed "$town"
  done
  common=("suite=$days" read.capacity=60 read.speed=30 read.day=08:00-18:00
    read.orders_until=16:00 read.promise=180 read.vehicles=4 decide=slices)
  t_ac='commitment=range(0,0.21,0.01)'
  tune insertion algo=insertion "$t_ac"
  tune pyvrp algo=pyvrp budget.scale=5 "$t_ac" 'algo.busy=interval(0.5,1.5)'
  tune myopic algo=sisr algo.lookahead=false budget.scale=3 "$t_ac" 'algo.move_price=interval(0,0.01)'
  tune sisr algo=sisr budget.scale=0.15 'algo.loaded.marginal=interval(0.6,1.5)' \
    'algo.loaded.horizon=interval(0.1,0.5)' 'algo.loaded.closes_soon=interval(0,0.8)' \
    'algo.loaded.soon=interval(0.04,0.2)' 'algo.loaded.detour=interval(0.3,1.2)'
  ;;
waves)
  common=("suite=$DVRP_DATA/euro/training" read.waves=1)
  t_ac='commitment=range(0,0.31,0.01)'
  tune insertion algo=insertion "$t_ac"
  tune pyvrp algo=pyvrp budget.scale=0.2 'commitment=range(0,0.11,0.01)' \
    'algo.waves.scenarios=range(2,11)' 'algo.waves.quorum=interval(0.1,0.8)' \
    'algo.waves.horizon=interval(0.05,0.25)' 'algo.waves.routing=interval(0.15,0.7)'
  tune myopic algo=sisr algo.lookahead=false budget.scale=1.3 "$t_ac" \
    'algo.removed=range(8,20)' 'algo.hot=tag(log,interval(0.2,2))'
  tune sisr algo=sisr budget.scale=0.4 'algo.waves.marginal=interval(0.85,1.15)' \
    'algo.waves.horizon=interval(0.25,0.5)' 'algo.waves.routing=interval(0.3,0.7)' \
    'algo.waves.scenario_steps=interval(1.5,5)' 'algo.waves.hot=tag(log,interval(0.2,0.8))'
  ;;
meals)
  # Greedy insertion has nothing to tune here: with bundles, T_AC does not decide when anyone leaves.
  names=1r50t100s2p125,1r50t75s2p100,1o50t100s2p100,2o50t100s1p100,2r50t100s1p100
  names+=,2o50t75s1p125,2r50t75s1p100,6r50t100s2p100,6o50t75s2p125
  common=(suite=meals-training "instances=[$names]") trials=12
  tune sisr algo=sisr 'algo.couriers.drive_price=interval(0.02,0.4)' \
    'algo.couriers.busy_price=interval(0.1,1)' 'algo.couriers.taken=interval(0.3,0.8)' \
    'algo.couriers.nearness=interval(0.1,0.8)' 'algo.couriers.lag=interval(0.2,0.9)' \
    'algo.couriers.move_price=tag(log,interval(0.004,0.05))'
  ;;
vienna)
  names=V-0.2-UTI.sample1-K2,V-0.2-CTI.sample1-K2,V-0.2-CTD.sample1-K3,V-0.2-UTI.sample1-K3
  names+=,V-0.2-CTI.sample1-K3,V-0.4-CTD.sample1-K3,V-0.4-UTI.sample1-K5
  common=(suite=vienna-training "instances=[$names]") trials=8
  slices='slices=range(5,41,5)' balance='algo.fleet_balance=tag(log,interval(0.1,3))'
  # The baselines get more trials, as SISR's defaults were searched before.
  trials=24
  tune insertion algo=insertion "$balance"
  tune pyvrp algo=pyvrp budget.scale=2 "$balance" "$slices"
  trials=8
  tune sisr algo=sisr 'algo.price.slope=interval(0.4,1.4)' 'algo.price.curve=interval(1.2,3.6)' \
    'algo.potential.nearness=interval(0.05,0.3)' 'algo.potential.cushion_share=interval(0.2,0.6)'
  ;;
esac
