title: "Table 6: the penalty term"
show: [min, avg]
columns:
  - algo=ga
  - algo=pso penalty=none,fleet
published: 6
