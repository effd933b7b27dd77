title: "Cost against CPU time"
columns:
  - algo=pso,de,ga,sisr,pyvrp budget.scale=0.05,0.25,1 cutoff=0.5,0.6,0.7 seeds=1
  - algo=cmaes budget.scale=0.02,0.05 cutoff=0.5,0.6,0.7 seeds=1
