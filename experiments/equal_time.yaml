title: "Our solver and its peer in the same CPU time"
note: >-
  PyVRP's budget at each cut-off is the one that gave it SISR's CPU time, with the two solvers
  taking turns on one core.
columns:
  - cutoff=0.5,0.6,0.7 algo=sisr seeds=10
  - cutoff=0.5 algo=pyvrp budget.scale=0.65 seeds=10
  - cutoff=0.6 algo=pyvrp budget.scale=0.75 seeds=10
  - cutoff=0.7 algo=pyvrp budget.scale=0.85 seeds=10
