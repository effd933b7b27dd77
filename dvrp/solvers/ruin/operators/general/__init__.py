"""Mending and insertion under every rule: screen in constant time, then walk along the tour."""
