"""Compiled code that the solver families share."""
