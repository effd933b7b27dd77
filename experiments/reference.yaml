# What outputs/reference holds.
include: [solvers, paper]
seeds: 15
