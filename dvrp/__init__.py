"""A workbench for the Dynamic Vehicle Routing Problem."""

__version__ = "0.1.0"
