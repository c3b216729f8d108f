"""Routes: ports, lanes, route files, and the legs that weather is looked up for."""
