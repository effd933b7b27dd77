_target_: dvrp.solvers.PyVRP
iterations: 1.5 # at an ordinary decision, for each pending request
history: null # null suits these three to the day and to the length of the search
max_penalty: null
penalty_period: null
lookahead: true # with loaded goods and a forecast
