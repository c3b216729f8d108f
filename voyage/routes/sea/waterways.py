"""Canals and straits: where each lies, what fits through it, and how long it takes.

`docs/routes.md` gives the source of each figure, and says which are recalled or our own.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.errors import choose
from voyage.routes.sea.arcs import crossing
from weather_data.sphere import unit_vectors

_KMH = 1 / 1.852  # kn
Box = tuple[float, float, float, float]
Slope = tuple[tuple[float, ...], tuple[float, ...]]  # sizes, and the draught allowed at each


@dataclass(frozen=True)
class Waterway:
    """A canal or a strait. Sizes are in metres; a limit of None does not apply.

    A track passes it by crossing one of its `lines`, each the latitude and longitude of two points
    ashore. The speed limit holds within `box`: south, north, west and east.
    """

    title: str
    lines: tuple[tuple[float, float, float, float], ...]
    length: float | None = None
    beam: float | None = None
    draught: float | None = None
    draught_by_beam: Slope | None = None
    draught_by_length: Slope | None = None
    draught_on_tide: float | None = None  # up to this, a deeper ship is only warned
    fresh_water: bool = False
    tanker_length: float | None = None
    long_ship: float | None = None  # a longer one needs leave, case by case
    shut: str = ""  # why no route takes it unasked
    speed_kn: float | None = None
    laden_speed_kn: float | None = None  # for laden gas carriers, and deep tankers and bulkers
    box: Box | None = None
    delay_hours: float = 0.0

    @cached_property
    def gates(self) -> list[FloatArray]:
        """The lines, each as two unit vectors."""
        return [unit_vectors(np.array(line[::2]), np.array(line[1::2])) for line in self.lines]


_NARROW = "it is too narrow or shallow for deep-sea ships"
# fmt: off
WATERWAYS = {
    "panama": Waterway(
        "the Panama Canal", ((9.10, -79.62, 9.04, -79.71),),
        length=370.3, beam=51.25, draught=15.24, fresh_water=True,
        speed_kn=8, box=(8.90, 9.38, -80.0, -79.5), delay_hours=20,
    ),
    "suez": Waterway(
        "the Suez Canal", ((30.85, 32.15, 30.85, 32.50),),
        length=400, beam=77.5, draught_by_beam=((50, 60, 77.5), (20.1, 16.7, 12.2)),
        speed_kn=16 * _KMH, laden_speed_kn=14 * _KMH, box=(29.93, 31.27, 32.2, 32.7),
        delay_hours=15,
    ),
    "kiel": Waterway(
        "the Kiel Canal", ((54.30, 9.50, 54.12, 9.62),),
        length=235, beam=32.5,
        draught_by_beam=((27, 32.5), (9.5, 7.0)), draught_by_length=((160, 235), (9.5, 7.0)),
        speed_kn=12 * _KMH, box=(53.89, 54.38, 9.14, 10.15), delay_hours=3,
    ),
    "corinth": Waterway(
        "the Corinth Canal", ((37.97, 23.01, 37.90, 22.96),), beam=17, draught=7.3, delay_hours=2
    ),
    "cape_cod": Waterway(
        "the Cape Cod Canal", ((41.79, -70.62, 41.73, -70.55),),
        length=251, beam=38, draught=9.75, speed_kn=8.5, box=(41.72, 41.79, -70.65, -70.49),
    ),
    "seaway": Waterway(
        "the St Lawrence Seaway", ((45.45, -74.40, 44.95, -74.20),),
        length=225.5, beam=23.8, draught=8.08, fresh_water=True, delay_hours=7,
    ),
    "welland": Waterway(
        "the Welland Canal", ((43.05, -79.60, 43.05, -78.80),),
        length=225.5, beam=23.8, draught=8.08, fresh_water=True, delay_hours=8,
    ),
    "volga_don": Waterway(
        "the Volga–Don Canal", ((49.2, 43.9, 48.0, 43.9),),
        length=140, beam=16.6, draught=3.5, fresh_water=True, delay_hours=13,
    ),
    "malacca": Waterway(
        "the Strait of Malacca", ((2.95, 101.55, 1.90, 100.75),), draught=20.5, draught_on_tide=22.5
    ),
    "sunda": Waterway("the Sunda Strait", ((-5.75, 105.65, -6.05, 106.05),), draught=18),
    "lombok": Waterway("the Lombok Strait", ((-8.45, 115.55, -8.78, 116.05),)),
    "bali": Waterway("the Bali Strait", ((-8.15, 114.33, -8.20, 114.52),), shut=_NARROW),
    "torres": Waterway(
        "Torres Strait", ((-10.85, 142.45, -9.0, 142.70),), draught=12.2, draught_on_tide=12.5
    ),
    "qiongzhou": Waterway("the Qiongzhou Strait", ((20.45, 110.2, 19.9, 110.2),), draught=10),
    "kanmon": Waterway("the Kanmon Strait", ((33.99, 130.93, 33.93, 130.99),), draught=11.4),
    "dover": Waterway(
        "the Strait of Dover", ((51.15, 1.25, 50.85, 1.70),), draught=20.7, draught_on_tide=22
    ),
    "oresund": Waterway("the Øresund", ((55.63, 12.35, 55.55, 13.05),), draught=7.2),
    "great_belt": Waterway("the Great Belt", ((55.33, 10.70, 55.35, 11.25),), draught=15),
    "little_belt": Waterway("the Little Belt", ((55.27, 9.55, 55.27, 10.0),), shut=_NARROW),
    "gibraltar": Waterway("the Strait of Gibraltar", ((36.15, -5.60, 35.75, -5.60),)),
    "messina": Waterway(
        "the Strait of Messina", ((38.22, 15.52, 38.18, 15.72),), tanker_length=235
    ),
    "dardanelles": Waterway(
        "the Dardanelles", ((40.33, 26.50, 40.22, 26.62),),
        long_ship=300, speed_kn=10, box=(40.0, 40.43, 26.18, 26.72),
    ),
    "bosporus": Waterway(
        "the Bosporus", ((41.14, 28.98, 41.10, 29.16),),
        long_ship=300, speed_kn=10, box=(41.0, 41.22, 28.95, 29.16),
    ),
    "kerch": Waterway("the Kerch Strait", ((45.40, 36.55, 45.42, 36.90),), length=252, draught=8),
    "babalmandab": Waterway("Bab-el-Mandeb", ((12.80, 43.60, 12.35, 43.20),)),
    "hormuz": Waterway("the Strait of Hormuz", ((26.05, 56.22, 26.90, 57.15),)),
    "south_africa": Waterway("the Cape of Good Hope", ((-34.5, 20.0, -72.0, 20.0),)),
    "magellan": Waterway(
        "the Strait of Magellan", ((-52.35, -69.7, -52.75, -69.45),), draught=21.3
    ),
    "cape_horn": Waterway("Cape Horn", ((-54.5, -67.27, -71.0, -66.0),)),
    "belle_isle": Waterway(
        "the Strait of Belle Isle", ((51.60, -56.95, 51.20, -56.50),),
        shut="ice closes it for half of the year",
    ),
    "bering": Waterway("the Bering Strait", ((66.1, -170.3, 65.6, -167.5),)),
    "arctic": Waterway(
        "the Arctic", ((68.5, 179.5, 89.0, 179.5), (68.5, -120.0, 89.0, -120.0)),
        shut="it is closed unless you give --arctic",
    ),
}
# fmt: on

# `Route.passages` keeps the spellings that it was released with.
RELEASED_NAMES = {"hormuz": "ormuz", "magellan": "chili", "arctic": "northwest"}
_OTHER_NAMES = {
    **{old: (new,) for new, old in RELEASED_NAMES.items()},
    "chili": ("magellan", "cape_horn"),
    "bab-el-mandeb": ("babalmandab",),
    "bosphorus": ("bosporus",),
    "good_hope": ("south_africa",),
    "cape_of_good_hope": ("south_africa",),
    "cogh": ("south_africa",),
    "horn": ("cape_horn",),
    "øresund": ("oresund",),
    "öresund": ("oresund",),
    "sound": ("oresund",),
    "danish_straits": ("oresund", "great_belt", "little_belt"),
    "turkish_straits": ("bosporus", "dardanelles"),
}
NAMES: Mapping[str, tuple[str, ...]] = {name: (name,) for name in WATERWAYS} | _OTHER_NAMES


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower().removeprefix("the ")))


_SPELLINGS = {
    _letters(form): names
    for name, names in NAMES.items()
    for form in (name, f"{name} canal", f"{name} strait", f"strait of {name}")
} | {_letters(waterway.title): (name,) for name, waterway in WATERWAYS.items()}


def named(text: str) -> tuple[str, ...]:
    """The waterways that some words mean, or none if they mean something else."""
    return _SPELLINGS.get(_letters(text.strip()), ())


def require_named(text: str) -> tuple[str, ...]:
    """The same, or else an error that lists the names."""
    return named(text) or choose("passage", text, {name: (name,) for name in WATERWAYS})


def passed_by(track: FloatArray) -> list[tuple[str, int]]:
    """Each passing of a waterway by a track of unit vectors, with its arc, in order."""
    found = [
        (name, int(arc), gate)
        for name, waterway in WATERWAYS.items()
        for gate in waterway.gates
        for arc in np.flatnonzero(crossing(track[:-1], track[1:], gate))
    ]
    found.sort(key=lambda entry: (entry[1], -float(track[entry[1]] @ entry[2][0])))
    return [(name, arc) for name, arc, _ in found]
