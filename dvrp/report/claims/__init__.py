"""What the paper claims, and what the runs say to each claim."""
