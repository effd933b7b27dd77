"""Pages that open offline, made of the tables and figures."""
