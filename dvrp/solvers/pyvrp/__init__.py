"""PyVRP (Wouda, Lan and Kool) under our dispatcher: the solver to beat."""

from dvrp.solvers.pyvrp.solver import PyVRP

__all__ = ["PyVRP"]
