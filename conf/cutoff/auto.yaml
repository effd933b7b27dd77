# The instance's own: 0.5 for benchmarks, 1 for real orders.
share: null
