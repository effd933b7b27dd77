# Table 1
_target_: dvrp.solvers.GA
specimens: 22
iterations: 140
mutation: 0.15
tournament: 2
upset: 0.2 # the chance of selecting the worse solution
elite: 2
islands: 8
