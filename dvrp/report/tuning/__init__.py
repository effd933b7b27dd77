"""The report of `dvrp tune`: whether the tuned setting helped, and what each parameter does."""
