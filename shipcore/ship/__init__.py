"""The ship file, its estimates, and the parts of a ship that is ready to sail."""
