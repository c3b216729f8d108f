"""Every method, by name. Each takes the same observations and gives the same kind of fit."""

from collections.abc import Callable
from functools import partial

from trials.corrections.conditions import Observations
from trials.methods import classic, rational, standard, toki
from trials.methods.curves import Fit

METHODS: dict[str, Callable[[Observations], Fit]] = {
    "iterative": standard.iterative,
    "mean-of-means": standard.mean_of_means,
    "toki": toki.toki,
    "rational": rational.rational,
    "bsra": classic.bsra,
    "taniguchi-tamura": classic.taniguchi_tamura,
    "taniguchi-tamura-improved": partial(classic.taniguchi_tamura, improved=True),
    "schoenherr": classic.schoenherr,
    "measured-current": standard.measured_current,
}
# Without a named method, the first of these that the runs support is used.
DEFAULT_ORDER = ("iterative", "measured-current", "mean-of-means", "rational")
