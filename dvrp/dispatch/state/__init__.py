"""What the dispatcher knows, and how that is saved."""
