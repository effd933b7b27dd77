title: "Our solver, its peer, and the price of not knowing"
columns:
  - algo=sisr,pyvrp,hindsight cutoff=0.5,0.6,0.7 seeds=10
