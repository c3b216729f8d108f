"""Żelazny's approximations: thrust and torque nets, and regressions for coefficients and engine."""

from nets.network import NetSet, read_nets
from nets.training import train

__all__ = ["NetSet", "read_nets", "train"]
