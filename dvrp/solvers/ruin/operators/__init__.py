"""What a step does to a plan: remove, exchange and insert requests."""
