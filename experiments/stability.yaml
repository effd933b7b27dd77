title: "Cost against stability"
columns:
  - algo=sisr algo.move_price=0,0.002,0.01,0.05,0.25 budget.scale=0.1 seeds=2
