"""What a solver sees and says: the snapshot, its rules, and the test of an answer."""
