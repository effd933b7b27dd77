# docs/lookahead.md has the days and the command.
title: "A planner's days, at about equal CPU time"
seeds: 1
columns:
  - algo=sisr budget.scale=0.5
  - algo=sisr algo.lookahead=false budget.scale=10
  - algo=pyvrp budget.scale=18
  - algo=insertion
