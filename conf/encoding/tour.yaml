# Priorities only, section 4.1.2
_target_: dvrp.solvers.Tour
