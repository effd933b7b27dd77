"""The steps of a decision: reveal, plan, adopt, and commit."""
