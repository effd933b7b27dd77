"""What makes a tour valid. Each rule has a module, with its state, its tests and its cost."""
