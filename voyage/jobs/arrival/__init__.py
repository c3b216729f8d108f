"""When a ship arrives: simulated passages, through a record or the climate."""
