"""The trial file and its table of runs."""
