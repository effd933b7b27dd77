_target_: dvrp.solvers.SISR
steps: 200 # at an ordinary decision, for each pending request
removed: 10
hot: 0.7
cold: 0.02
move_price: 0.002 # of the mean distance from the depot
lookahead: true # plan for requests yet to come
