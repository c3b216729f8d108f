"""Published formulas."""
