title: "The EURO Meets NeurIPS 2022 competition"
seeds: 1
columns:
  - algo=sisr budget.scale=0.25,1,10
  # The baselines, as experiments/tuning.sh left them, in about the CPU time of SISR's default.
  - algo=pyvrp commitment=0.02 budget.scale=1.3
  - algo=sisr algo.lookahead=false budget.scale=4.4
