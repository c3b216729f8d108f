"""Trial records in, a calm-water curve with its uncertainty out."""

from trials.curve.analysis import analyse
from trials.curve.comparison import compare
from trials.curve.result import Analysis
from trials.planning.plan import plan
from trials.planning.simulation import Scenario

__all__ = ["Analysis", "Scenario", "analyse", "compare", "plan"]
