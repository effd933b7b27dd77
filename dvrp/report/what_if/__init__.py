"""A planner's report on a sweep of reading flags: how many vehicles, and what a promise costs."""
