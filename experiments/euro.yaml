title: "The EURO Meets NeurIPS 2022 competition"
seeds: 1
columns:
  - algo=sisr budget.scale=0.25,1,3
  - algo=sisr algo.lookahead=false
  - algo=sisr algo.lookahead=false commitment=1 # everything leaves at once
  - algo=pyvrp
