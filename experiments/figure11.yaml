title: "Figure 11: three methods at three cut-off times"
columns:
  - algo=ga
  - algo=ga cutoff=0.6,0.7 seeds=10
  - algo=pso
  - algo=pso cutoff=0.6,0.7 seeds=10
  - algo=pso penalty=fleet cutoff=0.5,0.6,0.7
