"""Bytes, cells, numbers and times, as people and spreadsheets write them."""
