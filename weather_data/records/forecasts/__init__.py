"""ECMWF's open forecast: the only part of the product that uses the network."""
