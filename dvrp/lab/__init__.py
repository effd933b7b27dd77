"""From settings to stored runs: Hydra, the result store and the joblib runner."""
