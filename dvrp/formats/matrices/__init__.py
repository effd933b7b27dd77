"""Readers of the tables of distances and driving times that go with orders."""
