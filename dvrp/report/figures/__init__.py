"""Figures, each a Matplotlib figure with its name and caption."""
