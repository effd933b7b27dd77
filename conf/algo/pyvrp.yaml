_target_: dvrp.solvers.PyVRP
iterations: 2.0 # at an ordinary decision, for each pending request
history: 20
max_penalty: 20.0
penalty_period: 25
