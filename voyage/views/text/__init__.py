"""Results as text for a terminal of 80 columns. Each leads with its answer."""
