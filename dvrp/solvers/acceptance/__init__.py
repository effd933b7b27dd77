"""Accepting by the price of time, on a day with more requests than the fleet can serve."""
