"""Results as figures. Importing this package loads matplotlib."""

from voyage.plots.canvas import save as save
from voyage.plots.maps import route_map as route_map
from voyage.plots.nets import nets_figure as nets_figure
from voyage.plots.speed import speed_figure as speed_figure
