# Section 4.1.3
_target_: dvrp.solvers.Clusters
k: 2
restarts: 20
