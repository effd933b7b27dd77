# Table 1
_target_: dvrp.solvers.DE
specimens: 16
iterations: 195
crossover: 0.9 # c
weight: 0.5 # F
