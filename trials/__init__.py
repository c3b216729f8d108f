"""Trial records in, a calm-water curve with its uncertainty out."""

from trials.curve.analysis import analyse
from trials.curve.comparison import MethodComparison, compare
from trials.curve.limits import Limit
from trials.curve.result import Analysis, ContractResult, Curve, Run
from trials.planning.plan import ExpectedError, Plan, plan
from trials.planning.simulation import Scenario

__all__ = [
    "Analysis",
    "ContractResult",
    "Curve",
    "ExpectedError",
    "Limit",
    "MethodComparison",
    "Plan",
    "Run",
    "Scenario",
    "analyse",
    "compare",
    "plan",
]
