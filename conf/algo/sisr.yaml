# docs/solvers.md and docs/lookahead.md describe these.
_target_: dvrp.solvers.SISR
steps: 200 # at an ordinary decision, for each pending request
removed: 10
hot: 0.7
cold: 0.02
move_price: 0.002 # of the mean distance from the depot
lookahead: true # plan for requests yet to come
longest: 10
exchange: 0.1
alone: 0.02
overloaded: 0.5
advance: 0.1
busy: 0.7
pacing: # the effort of other decisions
  idle: 0.15
  settling: 20
  quiet: 0.02
stock: # looking ahead with stock goods
  discount: 0.25
  margin: 0.05
  reward: 1.1
  arrivals_in_time: 2
  arrivals_in_room: 3
  detour: 0.2
  fading: 0.32
loaded: # with loaded goods, where vehicles are scarce
  effort: 8
  removed: 14
  hot: 0.4
  horizon: 0.35
  scenario_steps: 2.5
  routing: 0.5
  memory: 0.55
  undecided: 0.7
  leaving: 0.38
  waiting: 0.9
  detour: 0.75
  common_soon: 0.41
  common_later: 0.07
  elsewhere: 0.265
  soon: 0.085
  closes_soon: 0.35
  opens_soon: 0.1
  early: 0.16
  marginal: 0.98
  consensus: 0.35
  quorum: 0.3
  padding: 0.7
waves: # with loaded goods, where they are not
  effort: 8
  removed: 14
  hot: 0.4
  horizon: 0.35
  scenario_steps: 2.5
  routing: 0.5
  memory: 0.55
  undecided: 0.7
  leaving: 0.38
  waiting: 0.9
  detour: 0.75
  common_soon: 0.41
  common_later: 0.07
  elsewhere: 0.265
  soon: 0.085
  closes_soon: 0.35
  opens_soon: 0.1
  early: 0.16
  marginal: 0.98
  consensus: 0.35
  quorum: 0.3
  padding: 0.7
answering:
  steps: 150.0
  heat: 0.05
price: # of time, with answer=at-once
  least: 0.09
  slope: 0.87
  curve: 2.3
  small_fleet: 0.9
  too_late: 2.4
  doubtful: 9.3
  unshaped: 0.55
  ample: 1.15
potential: # of routes, on an overloaded day where time is the only limit
  steps: 800
  first_steps: 600
  heat: 0.055
  places: 192
  nearness: 0.15
  leeway: 0.35
  choosy: 0.52
  horizon: 0.86
  cushion: 1.1
  cushion_share: 0.38
  homeward: 1.66
  homeward_fades: 5
  idle: 4.4
  idle_fades: 1.3
couriers: # with pairs and a cost of waiting
  steps: 80.0
  removed: 4.0
  heat: 0.05
  drive_price: 0.03
  busy_price: 0.32
  busy_power: 2.0
  sample: 200
  taken: 0.57
  nearness: 0.45
  move_price: 0.03
  lag: 0.49
  pause: 0.002
  review: 0.015
