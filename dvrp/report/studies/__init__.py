"""One file for each kind of question that a sweep asks: which tables and figures answer it."""
