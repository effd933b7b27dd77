title: "Table 4: optimisers and encodings"
columns:
  - algo=ga
  - encoding=clusters,priorities algo=pso,de
published: 4
