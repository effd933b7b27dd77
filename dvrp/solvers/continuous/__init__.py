"""ContDVRP: the routing problem as a function of real vectors (sections 4 and 5)."""
