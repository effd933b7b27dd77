title: "Table 8: later cut-off times"
show: [min, avg]
columns:
  - algo=pso penalty=fleet cutoff=0.5,0.6,0.7
published: 8
