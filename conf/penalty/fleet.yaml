# Eqs. 15 and 16
_target_: dvrp.solvers.FleetPenalty
