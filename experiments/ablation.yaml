title: "Ablation: one change at a time"
seeds: 5
columns:
  - algo=pso
  - algo=pso contdvrp.direct_passing=false
  - algo=pso contdvrp.approximation_retrieval=false
  - algo=pso encoding.k=1,3
  # At plain PSO's T_AC, not at their own in Table 7.
  - algo=ga commitment=0.04
  - algo=pso penalty=fleet commitment=0.04
