title: "Vienna: accept or refuse each request at once"
note: >-
  The published policies may divert a vehicle at any junction, and ours may not. The first of our
  rows to run on a day also pays for its shortest paths, about 0.001 s an answer.
columns:
  - algo=sisr keep_vehicle=true,false
  # The baselines, as experiments/tuning.sh left them. PyVRP gets about SISR's CPU time.
  - algo=pyvrp budget.scale=2
  - algo=insertion
