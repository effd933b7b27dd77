title: "Cost against stability"
columns:
  - algo=sisr algo.move_price=0,0.001,0.005,0.02,0.1 seeds=3
