"""Speed from power by SINTEF's ship-model-lib. `run.py` runs this in a venv of the peer's own.

A ship and its states come as JSON on standard input; speeds and seconds go to standard output.
"""

import json
import sys
import time

import numpy as np
from ship_model_lib import added_resistance, propulsor, types
from ship_model_lib.operation_profile_structure import Weather
from ship_model_lib.ship_dimensions import ShipDimensionsAddedResistance
from ship_model_lib.ship_model import ShipModel

case = json.load(sys.stdin)


class CalmWater:
    """The peer's own tabulated resistance returns a type that its power solver cannot use."""

    def get_resistance_from_speed(self, velocity_kn):
        return np.interp(velocity_kn, case["knots"], case["kilonewtons"])


waves = added_resistance.AddedResistanceBySNNM(
    ship_dimension=ShipDimensionsAddedResistance(**case["dimensions"]),
    ship_type=types.ShipType.bulk_handysize,
    wave_spectrum_type=types.WaveSpectrumType.PIERSON_MOSKOWITZ_ITTC_1978,
    length_of_entrance=case["entrance"],
    length_of_run=case["run"],
)


class HeadingNorth(ShipModel):
    """The peer's power solver leaves the heading out of its last call."""

    def get_ship_performance_data_from_speed(self, **given):
        return super().get_ship_performance_data_from_speed(**given | {"heading_deg": np.zeros(1)})


model = HeadingNorth(
    calm_water_resistance=CalmWater(),
    added_resistance_wave=waves,
    propulsor=propulsor.PropulsorDataOpenWater(
        [propulsor.OpenWaterPropellerCurvePoint(*point) for point in case["open_water"]],
        case["diameter"],
        [
            propulsor.WakeFractionThrustDeductionFactorPoint(case["wake"], case["deduction"], kn)
            for kn in case["knots"]
        ],
    ),
)
speeds, start = [], time.perf_counter()
for height, period, angle in case["states"]:
    weather = Weather(*(np.array([value], dtype=float) for value in (height, period, angle)))
    result = model.get_ship_performance_data_from_power(case["power_kw"], weather, np.zeros(1))
    speeds.append(float(np.ravel(result.hull_data.vessel_speed_kn)[0]))
print(json.dumps({"speeds": speeds, "seconds": time.perf_counter() - start}))
