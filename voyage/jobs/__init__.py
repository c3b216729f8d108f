"""One function for each command, and its result. Nothing here prints."""
