"""Simulated annealing over those operators, from a first plan to the best one found."""
