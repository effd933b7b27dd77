# Cheapest insertion into the last plan: a baseline with no search.
_target_: dvrp.solvers.Insertion
