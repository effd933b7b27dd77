"""A plan under search, and the arrays that the search works in."""
