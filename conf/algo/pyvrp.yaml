# docs/pyvrp.md describes these.
_target_: dvrp.solvers.PyVRP
iterations: 1.7 # at an ordinary decision, for each pending request
history: null # null suits these three to the day and to the length of the search
max_penalty: null
penalty_period: null
lookahead: true # with loaded goods and a forecast
first_penalty: 5
advance: 0.08
busy: null
fleet_balance: 0
pacing:
  idle: 0.15
  settling: 20
  quiet: 0.02
waves:
  effort: 4
  routing: 0.4674
  scenarios: 10
  horizon: 0.0531
  quorum: 0.2237
