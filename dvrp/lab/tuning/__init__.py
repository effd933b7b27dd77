"""`dvrp tune`: search for a solver's best setting, through the store and the backends."""
