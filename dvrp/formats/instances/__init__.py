"""Readers of the field's benchmark formats."""
