title: "Our solver, its peer, the paper's best, and hindsight"
columns:
  - cutoff=0.5,0.6,0.7 algo=sisr seeds=10
  - cutoff=0.5,0.6,0.7 algo=pyvrp seeds=10
  - cutoff=0.5,0.6,0.7 algo=pso penalty=fleet
  - cutoff=0.5,0.6,0.7 algo=hindsight seeds=2
