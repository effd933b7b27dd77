"""From overrides and experiment files to each setting's values, by way of Hydra."""
