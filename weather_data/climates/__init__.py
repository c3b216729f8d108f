"""Climates: built in, from wave tables, or built from records. Each gives weighted states."""
