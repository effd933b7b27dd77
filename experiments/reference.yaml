# What outputs/reference holds.
include: [solvers, paper]
