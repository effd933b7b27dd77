# Table 1
_target_: dvrp.solvers.PSO
particles: 22
iterations: 140
inertia: 0.63 # a
neighbour_attraction: 0.60 # g
local_attraction: 2.20 # l
neighbour_probability: 0.5
