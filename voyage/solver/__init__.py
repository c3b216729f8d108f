"""The balance of surge, sway and yaw for arrays of weather states (Żelazny, equations 9, 10)."""
