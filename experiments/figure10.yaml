title: "Figure 10: how the plans change through the day"
columns:
  - algo=ga
  - algo=pso penalty=none,fleet
