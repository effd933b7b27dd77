# Clusters and priorities, as in Table 4. k=1 is section 4.1.1.
_target_: dvrp.solvers.Priorities
k: 2
