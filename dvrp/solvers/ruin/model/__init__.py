"""The problem that the search is given: its tables, its travel matrix and its objective."""
