_target_: dvrp.solvers.CMAES
population: 44
sigma: 0.04
separable: true
