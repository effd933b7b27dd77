title: "Table 2: the literature, limited by evaluations"
show: [min, avg]
columns:
  - algo=ga
  - algo=pso penalty=none,fleet
published: 2
bonferroni: true
