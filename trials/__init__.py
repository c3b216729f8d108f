"""Trial records in, a calm-water curve with its uncertainty out."""

from trials.analysis import analyse
from trials.comparison import compare
from trials.planning import plan
from trials.result import Analysis
from trials.simulation import Scenario

__all__ = ["Analysis", "Scenario", "analyse", "compare", "plan"]
