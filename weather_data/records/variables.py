"""The one table of weather variables: their names with each provider, and their conversions."""

import math
import re
from dataclasses import dataclass, replace

from shipcore import units
from shipcore.units import MEAN_OVER_ZERO_CROSSING
from weather_data.growth import MEAN_OVER_PEAK

# T01 over each kind of period, and how a conversion is reported. The best comes first.
PERIODS = {
    "mean": (1.0, ""),
    "zero": (MEAN_OVER_ZERO_CROSSING, "zero-crossing period"),
    "energy": (0.91, "energy period"),
    "peak": (MEAN_OVER_PEAK, "peak period"),
}
_DENSITY = "mean_period_from_variance_spectral_density"
_CF_PERIODS = {
    "mean": f"{_DENSITY}_first_frequency_moment mean_period",
    "zero": f"{_DENSITY}_second_frequency_moment zero_upcrossing_period",
    "energy": f"{_DENSITY}_inverse_frequency_moment",
    "peak": "period_at_variance_spectral_density_maximum",
}
_CF_SYSTEMS = {
    "wave": ["sea_surface_wave"],
    "sea": ["sea_surface_wind_wave"],
    "swell": ["sea_surface_swell_wave"],
    "swell1": ["sea_surface_primary_swell_wave"],
    "swell2": ["sea_surface_secondary_swell_wave"],
    "swell3": ["sea_surface_tertiary_swell_wave"],
}
PARTITIONS = ("swell1", "swell2", "swell3")
# Names that other quantities bear too: rain, vorticity, soil water.
SHARED_NAMES = ("tp", "vo", "ws")
_LEVEL = re.compile(r"[_ ](\d{1,3}) ?m$|^(?:[uv]|si|ws)(10|100)m?$|^(10|100)[uv]$")
_WEATHER_WORDS = re.compile(
    r"wind(?!ow)|gust|(?<!short)(?<!long)(?<!short )(?<!long )(?<!short-)(?<!long-)wave|swell"
    r"|current|water.velocity|stokes|period|direction"
    r"|^(gst|hmax|hs\w*|[uv]\d*[mn]?|[uv]grd\w*|v(hm|tm|md|pe|sd|cm|mx|tp)\w+|p(hs|tp|dir)\d)\b"
)


@dataclass(frozen=True)
class Variable:
    """One way to give a quantity. `names` are ECMWF's, Copernicus', WAVEWATCH III's and NOAA's."""

    quantity: str
    standard_names: tuple[str, ...]
    names: tuple[str, ...]
    period: str = ""
    turn: float = 0.0  # to make a direction "from" for wind and waves, and "towards" for currents
    along_grid: bool = False  # a component along the grid's x or y, in place of east or north

    @property
    def family(self) -> str:
        """One of "wind", "current" or "waves"."""
        system = self.quantity.split("_")[0]
        return system if system in ("wind", "current") else "waves"

    @property
    def kind(self) -> str:
        """One of "height", "period", "direction", "speed", "east" or "north"."""
        return self.quantity.split("_")[1]

    @property
    def words(self) -> str:
        return re.sub(r"(?=\d)|_", " ", self.quantity)

    @property
    def units(self) -> dict[str, float]:
        known = {
            "height": units.LENGTH_UNITS,
            "period": units.PERIOD_UNITS,
            "direction": units.ANGLE_UNITS,
        }
        return known.get(self.kind, units.SPEED_UNITS)

    @property
    def factor(self) -> float:
        return PERIODS[self.period][0] if self.period else 1.0

    @property
    def rank(self) -> int:
        """Where several give one quantity, the lowest is used first."""
        return list(PERIODS).index(self.period) if self.period else 0

    @property
    def conversion(self) -> str:
        if self.turn:
            return "turned round"
        return f"{PERIODS[self.period][1]} × {self.factor:g} gives T01" if self.rank else ""


def _plain(
    quantity: str, standard: str, names: str = "", period: str = "", turn: float = 0.0
) -> Variable:
    return Variable(quantity, tuple(standard.split()), tuple(names.split()), period, turn)


def _system(system: str, height: str, direction: str, **periods: str) -> list[Variable]:
    def cf(endings: str) -> str:
        return " ".join(
            f"{start}_{end}" for start in _CF_SYSTEMS[system] for end in endings.split()
        )

    return [
        _plain(f"{system}_height", cf("significant_height"), height),
        _plain(f"{system}_direction", cf("from_direction"), direction),
        _plain(f"{system}_direction", cf("to_direction"), turn=math.pi),
        *(
            _plain(f"{system}_period", cf(ends), periods.get(kind, ""), kind)
            for kind, ends in _CF_PERIODS.items()
        ),
    ]


def _along_grid(quantity: str, standard: str, names: str = "") -> Variable:
    return replace(_plain(quantity, standard, names), along_grid=True)


VARIABLES = (
    _plain(
        "wind_east",
        "eastward_wind",
        "u10 10u u100 100u uwnd u10m ugrd_10maboveground u-component_of_wind_height_above_ground",
    ),
    _plain(
        "wind_north",
        "northward_wind",
        "v10 10v v100 100v vwnd v10m vgrd_10maboveground v-component_of_wind_height_above_ground",
    ),
    _along_grid("wind_east", "x_wind grid_eastward_wind", "x_wind"),
    _along_grid("wind_north", "y_wind grid_northward_wind", "y_wind"),
    _plain("wind_speed", "wind_speed", "si10 ws wspd wind wind_speed"),
    _plain("wind_direction", "wind_from_direction", "wdir dwi wdir10 wind_direction"),
    _plain("wind_direction", "wind_to_direction", turn=math.pi),
    *_system(
        "wave",
        "swh vhm0 hs hm0 htsgwsfc htsgw_surface wvht",
        "mwd vmdr dir dirpw dirpwsfc",
        mean="mp1 t01 vtm01",
        zero="mp2 t02 vtm02 tz apd",
        energy="mwp t0m1 vtm10",
        peak="pp1d vtpk tp perpw perpwsfc dpd",
    ),
    *_system(
        "sea",
        "shww vhm0_ww phs0",
        "mdww vmdr_ww pdir0",
        mean="p1ww vtm01_ww",
        energy="mpww",
        peak="ptp0",
    ),
    *_system("swell", "shts", "mdts", mean="p1ps", energy="mpts"),
    *(
        variable
        for n, system in enumerate(PARTITIONS, 1)
        for variable in _system(
            system,
            f"vhm0_sw{n} phs{n} swh{n}",
            f"vmdr_sw{n} pdir{n} mwd{n}",
            mean=f"vtm01_sw{n}",
            energy=f"mwp{n}",
            peak=f"ptp{n}",
        )
    ),
    _plain(
        "current_east",
        "eastward_sea_water_velocity surface_eastward_sea_water_velocity",
        "uo utotal ucur water_u",
    ),
    _plain(
        "current_north",
        "northward_sea_water_velocity surface_northward_sea_water_velocity",
        "vo vtotal vcur water_v",
    ),
    _along_grid("current_east", "x_sea_water_velocity sea_water_x_velocity"),
    _along_grid("current_north", "y_sea_water_velocity sea_water_y_velocity"),
    _plain("current_speed", "sea_water_speed"),
    _plain("current_direction", "sea_water_velocity_to_direction direction_of_sea_water_velocity"),
)

# Beyond these, in SI, a value is a missing-value mark or an error.
BOUNDS = {
    "height": (0.0, 25.0),
    "period": (0.5, 30.0),
    "direction": (-2.001 * math.pi, 3.001 * math.pi),
    "speed": (0.0, 75.0),
    "east": (-75.0, 75.0),
    "north": (-75.0, 75.0),
}


def variable_for(quantity: str, period: str = "") -> Variable:
    """The plain way to give a quantity, with its kind of period if it is one."""
    return next(v for v in VARIABLES if (v.quantity, v.period) == (quantity, period))


def recognise(name: str, standard_name: str = "") -> Variable | None:
    """The variable with a CF standard name, or else with a provider's name.

    ERA5's `mwp` is an energy period whatever its attributes say, so known periods go by name.
    """
    spellings = {name.lower(), re.sub(r"_\d+m$", "", name.lower())}
    by_name = next((v for v in VARIABLES if spellings.intersection(v.names)), None)
    by_standard = next((v for v in VARIABLES if standard_name in v.standard_names), None)
    foreign = re.search("atmosphere|precipitation|soil", standard_name)
    if by_name and by_name.period and not foreign:
        return by_name
    return by_standard or (None if foreign else by_name)


def height_in(name: str) -> float | None:
    """The metres above the sea that a name such as `u10` or `wind_speed_50m` states."""
    found = _LEVEL.search(name.lower())
    return float(next(filter(None, found.groups()))) or None if found else None


def looks_like_weather(words: str) -> bool:
    """Whether a variable's name and description speak of wind, waves or current."""
    return bool(_WEATHER_WORDS.search(words.lower())) and "reference_period" not in words
