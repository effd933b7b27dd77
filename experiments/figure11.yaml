title: "Figure 11: three methods at three cut-off times"
columns:
  - algo=ga cutoff=0.5,0.6,0.7
  - algo=pso penalty=none,fleet cutoff=0.5,0.6,0.7
