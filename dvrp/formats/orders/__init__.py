"""Readers of a planner's tables."""
