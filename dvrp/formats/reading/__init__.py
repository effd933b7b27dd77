"""From a file to a day: the options, telling its kind, and the steps that all readers share."""
