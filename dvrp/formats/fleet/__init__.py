"""The reader of a table with a row for each type of vehicle."""
