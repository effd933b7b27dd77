title: "Table 2: the literature, limited by time"
note: The paper's program had 75 seconds, in which it made about as many evaluations as we do in 2.
show: [min, avg]
columns:
  - algo=pso budget.seconds=2 seeds=2
published: 2
bonferroni: true
