"""Build a snapshot from the state, of the whole day or of a few vehicles."""
