# Knows the whole day: a reference, never ranked with solvers.
_target_: dvrp.solvers.Hindsight
steps: 2000 # for each request
