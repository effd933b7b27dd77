"""One run of one setting on one day: what decides it, how a worker does it, and its record."""
