_target_: dvrp.solvers.PyVRP
iterations: 1.5 # at an ordinary decision, for each pending request
history: 40
max_penalty: 20.0
penalty_period: 25
