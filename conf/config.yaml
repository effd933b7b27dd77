defaults:
  - algo: pso
  - encoding: clusters
  - penalty: none
  - cutoff: auto
  - budget: paper
  - backend: local
  - _self_

# Table 1 and section 5.1.1; used when `algo` is a continuous optimiser.
contdvrp:
  islands: 8
  direct_passing: true
  approximation_retrieval: true
  scatter: 0.1

slices: 40
commitment: null # T_AC; by default the solver's own, which for the paper's is Table 7's
seeds: 30

decide: null # slices or events; by default events for order files, and otherwise slices
answer: later # or at-once
keep_vehicle: false
margin: 0 # plan as if drives took this share longer
delays: 0 # the coefficient of variation of the real driving times
breakdowns: 0
replan: true # false drives the first plan, whatever happens
on_time: 0.95 # the share of orders that a what-if aims to keep on time

experiment: null
suite: auto
instances: null
read: # for suite=PATH, as the flags of `dvrp solve`. Sweeping any of them asks "what if?"
  capacity: null # or by measure, as in read.capacity.weight=1200 read.capacity.volume=9
  vehicles: null
  day: null
  speed: null
  depot: null
  date: null
  rounded: false
  encoding: null
  decimal: null
  sheet: null
  goods: null
  promise: null
  orders_until: null
  loading: null
  fleet: null
  distances: null
  times: null
  roads: null
  column: null # as in read.column.demand="Total kg"
  rounding: null
  waves: null
  history: null
  places: null
  fleet_column: null # as in read.fleet_column.capacity="Max kg"
  end_at: null
  max_distance: null
  fixed_cost: null
  hour_cost: null
  wait_cost: null
  late_cost: null

workers: null # 8, or the usable cores where those are fewer
out: null # outputs/<the experiment or the overrides>
store: outputs/store
dry_run: false
