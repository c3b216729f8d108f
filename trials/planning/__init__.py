"""Simulated trials, and the error to expect of a planned one."""
