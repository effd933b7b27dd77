"""Tables, statistics, figures and pages, from stored results. Nothing here runs a solver."""
