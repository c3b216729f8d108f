"""The ship as described, and its physics."""

from shipcore.errors import InputError

__all__ = ["InputError"]
