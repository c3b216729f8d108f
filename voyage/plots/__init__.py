"""Results as figures. Importing this package loads matplotlib."""

from voyage.plots.canvas import save as save
from voyage.plots.maps import route_map as route_map
from voyage.plots.nets import nets_figure as nets_figure
from voyage.plots.passages import eta_figure as eta_figure
from voyage.plots.speed import speed_figure as speed_figure
from voyage.plots.studies import study_figure as study_figure
from voyage.plots.trials import methods_figure as methods_figure
from voyage.plots.trials import trial_figure as trial_figure
