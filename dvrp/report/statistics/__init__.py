"""Tests and intervals, on plain numbers. Each gives None where there is too little data."""
