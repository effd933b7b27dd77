"""A sweep's runs, loaded, beside the published figures and the best known costs."""
