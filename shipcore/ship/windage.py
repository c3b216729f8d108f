"""Wind forces. Angles are apparent, in radians from the bow, positive to starboard."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from shipcore.arrays import FloatArray, Floats, wrap_angle
from shipcore.errors import choose
from shipcore.reading.files import packaged_table
from shipcore.ship.description import WindageKeys
from shipcore.ship.estimates import Estimates
from shipcore.ship.hull import Hull
from shipcore.ship.types import ShipType, line
from shipcore.units import AIR_DENSITY

FUJIWARA = "fujiwara"
_BALLAST_BELOW = 0.8  # share of the laden draught


@dataclass(frozen=True)
class Windage:
    """The ship above water. `resistance` at `angles` from 0 to π is on the frontal area."""

    frontal_area: float
    lateral_area: float
    lateral_centre: float  # forward of midships
    length_overall: float
    angles: FloatArray
    resistance: FloatArray
    blendermann: tuple[float, float, float, float]
    source: str

    def drag_area(self, angle: Floats) -> FloatArray:
        """Resistance over the apparent wind's dynamic pressure."""
        return self.frontal_area * np.interp(abs(wrap_angle(angle)), self.angles, self.resistance)

    def still_air(self, speed: Floats, density: float = AIR_DENSITY) -> FloatArray:
        """The drag of the ship's own speed, which a calm-water curve includes."""
        return np.asarray(0.5 * density * self.frontal_area * self.resistance[0] * np.square(speed))

    def side_area(self, angle: Floats) -> tuple[FloatArray, FloatArray]:
        """Force to starboard and moment to starboard over dynamic pressure (Blendermann 1994)."""
        transverse, bow, stern, cross = self.blendermann
        angle = wrap_angle(angle)
        along = (
            np.where(abs(angle) <= np.pi / 2, bow, stern) * self.frontal_area / self.lateral_area
        )
        shape = 1 - cross / 2 * (1 - along / transverse) * np.sin(2 * angle) ** 2
        force = -self.lateral_area * transverse * np.sin(angle) / shape
        lever = self.lateral_centre - 0.18 * self.length_overall * (abs(angle) - np.pi / 2)
        return force, force * lever


def apparent_wind(speed: Floats, wind: Floats, angle: Floats) -> tuple[FloatArray, FloatArray]:
    """Apparent speed and angle, from the ship's speed and the true wind's speed and angle."""
    ahead, abeam = wind * np.cos(angle) + speed, wind * np.sin(angle)
    return np.hypot(ahead, abeam), np.arctan2(abeam, ahead)


@cache
def coefficient_sets() -> dict[str, FloatArray]:
    """The ITTC wind-resistance sets: angles in radians in one row, coefficients in the other."""
    points: dict[str, list[tuple[float, float]]] = {}
    for row in packaged_table(Path(__file__).parents[1] / "data" / "wind_coefficients.csv"):
        point = np.radians(float(row["angle_deg"])), float(row["resistance"])
        points.setdefault(row["ship"], []).append(point)
    return {name: np.array(rows).T for name, rows in points.items()}


def fujiwara(
    angle: FloatArray,
    length: float,
    breadth: float,
    frontal: float,
    lateral: float,
    superstructure: float,
    centre: float,
    centre_height: float,
    bridge_height: float,
) -> FloatArray:
    """Wind resistance coefficient by Fujiwara, Ueno and Ikeda (2005), for angles from 0 to π.

    As in ITTC 7.5-04-01-01.2 appendix C.3. `length` is overall; `superstructure` is the lateral
    area above deck; `centre` is the lateral area's, forward of midships.
    """
    side, front = lateral / (length * bridge_height), frontal / (breadth * bridge_height)
    beam = breadth / length
    ahead = (
        0.922 - 0.507 * lateral / (length * breadth) - 1.162 * centre / length,
        -0.458 - 3.245 * side + 2.313 * front,
        0.585 + 0.906 * superstructure / lateral - 3.239 * beam,
    )
    astern = (
        -0.018
        + 5.091 * beam
        - 10.367 * centre_height / length
        + 3.011 * superstructure / length**2
        + 0.341 * frontal / breadth**2,
        1.901 - 12.727 * side - 24.407 * frontal / lateral + 40.310 * beam + 5.481 * front,
        0.314 + 1.117 * superstructure / lateral,
    )

    def coefficient(terms: tuple[float, float, float], psi: Floats) -> FloatArray:
        sin, cos = np.sin(psi), np.cos(psi)
        lift = (sin - sin * cos**2 / 2) * sin * cos
        return np.asarray(terms[0] * cos + terms[1] * lift + terms[2] * sin * cos**3)

    low, high = np.radians(80.0), np.radians(100.0)
    across = np.interp(angle, [low, high], [coefficient(ahead, low), coefficient(astern, high)])
    outer = np.where(angle <= low, coefficient(ahead, angle), coefficient(astern, angle))
    return np.where((angle > low) & (angle < high), across, outer)


def complete_windage(
    laden: WindageKeys,
    changes: WindageKeys,
    hull: Hull,
    design: Hull,
    kind: ShipType,
    estimates: Estimates,
) -> Windage:
    """Windage at a loading, from the laden keys and the loading's `changes` to them."""
    emerged = design.draught - hull.draught
    in_ballast = hull.draught < _BALLAST_BELOW * design.draught
    freeboard, length = hull.depth - hull.draught, hull.length_overall
    usual = f"a usual {kind.label} above the waterline"

    def area(key: str, width: float, height: float) -> float:
        own, given = getattr(changes, key), getattr(laden, key)
        if given is None:
            return estimates.fill(f"windage.{key}", own, width * (freeboard + height), usual)
        own = given if own is None and not emerged else own
        scaled = max(given + width * emerged, 0.2 * given)
        return float(
            estimates.fill(f"windage.{key}", own, scaled, "the laden area and the hull emerged")
        )

    house = line(kind.frontal_height, hull.length)
    frontal = area("frontal_area_m2", hull.breadth, house)
    lateral = area("lateral_area_m2", length, line(kind.lateral_height, hull.length))
    keys = laden.model_copy(update={key: value for key, value in changes if value is not None})
    centre = estimates.fill(
        "windage.lateral_centre_m", keys.lateral_centre_m, -0.03 * length, usual
    )
    if keys.coefficients and not changes.coefficient_set:
        source = "the ship's own table"
        angles = np.radians(keys.coefficients.angle_deg)
        resistance = np.array(keys.coefficients.resistance)
    else:
        name = estimates.fill(
            "windage.coefficient_set",
            keys.coefficient_set,
            kind.wind_sets[in_ballast],
            "the nearest ITTC set",
        )
        names = {known: known for known in (*coefficient_sets(), FUJIWARA)}
        source = choose("windage.coefficient_set", name, names)
        if source == FUJIWARA:
            above_deck = estimates.fill(
                "windage.superstructure_area_m2",
                keys.superstructure_area_m2,
                max(lateral - length * freeboard, 0.1 * lateral),
                "the lateral area above deck",
            )
            top = freeboard + 1.4 * house
            bridge = estimates.fill("windage.bridge_height_m", keys.bridge_height_m, top, usual)
            angles = np.radians(np.arange(0, 181, 2.5))
            sizes = length, hull.breadth, frontal, lateral, above_deck, centre
            resistance = fujiwara(angles, *sizes, 0.6 * lateral / length, bridge)
        else:
            angles, resistance = coefficient_sets()[source]
    side = kind.blendermann
    if in_ballast and kind.label == "tanker":
        side = (side[0], 0.75, side[2], side[3])
    return Windage(frontal, lateral, centre, length, angles, resistance, side, source)
