"""Looking ahead on a day with pairs and a cost of waiting."""
