"""When to leave and how hard to search: what steers a search through the day."""
