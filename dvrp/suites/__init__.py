"""The sets of days that a sweep can run on."""
