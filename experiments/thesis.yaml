title: "The search space and the optimiser"
seeds: 5
columns:
  - encoding=clusters,priorities,tour algo=pso,de
