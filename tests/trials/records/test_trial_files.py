import csv

import pytest
from pytest import approx

from specimens import EXAMPLES

RUNS = list(csv.DictReader((EXAMPLES / "simulated-trial-runs.csv").read_text().splitlines()[1:]))
ANALYSE = "trial analyse simulated-trial.toml --runs saved.csv"


def save(here, rows, separator=",", encoding="utf-8", turned=False):
    cells = [list(rows[0]), *(list(map(str, row.values())) for row in rows)]
    text = "\r\n".join(
        separator.join(row) for row in (zip(*cells, strict=True) if turned else cells)
    )
    text = text.replace(".", ",") if separator == ";" else text
    (here / "saved.csv").write_bytes(f"Sea trial, yard no 12\r\n\r\n{text}".encode(encoding))


def changed(drop=(), **columns):
    return [
        {key: value for key, value in row.items() if key not in drop}
        | {key: make(row) for key, make in columns.items()}
        for row in RUNS
    ]


def scaled(key, factor):
    return lambda row: f"{float(row[key]) * factor:.6f}"


def speed(cli, line=ANALYSE):
    return cli.json(line)["contract"]["speed_at_contract_power_kn"]


FORMS = {
    "windows sheet": (RUNS, {"separator": ";", "encoding": "utf-16"}),
    "runs in columns": (RUNS, {"turned": True}),
    "rows out of order": (RUNS[::-1], {}),
    "no settings": (changed(["power_setting"]), {}),
    "clock past midnight": (
        changed(time=lambda r: f"{(int(r['time'][11:13]) + 15) % 24}{r['time'][13:16]}"),
        {},
    ),
    "ambiguous date": (changed(time=lambda r: f"03/04/2026 {r['time'][11:16]}"), {}),
    "angles to 360": (
        changed(relative_wind_angle_deg=lambda r: float(r["relative_wind_angle_deg"]) % 360),
        {},
    ),
    "headings across north": (
        changed(heading_deg=lambda r: 358 if r["heading_deg"] == "20" else 179),
        {},
    ),
    "knots and PS": (
        changed(
            ["relative_wind_speed_ms", "power_kw"],
            **{
                "Rel. wind speed [kn]": scaled("relative_wind_speed_ms", 3600 / 1852),
                "Power (PS)": scaled("power_kw", 1.35962),
            },
        ),
        {},
    ),
    "two shafts": (
        changed(
            ["power_kw", "rpm"],
            power_port_mw=scaled("power_kw", 4e-4),
            power_stbd_mw=scaled("power_kw", 6e-4),
            rpm_port=scaled("rpm", 0.99),
            rpm_stbd=scaled("rpm", 1.01),
        ),
        {},
    ),
    "torque": (
        changed(["power_kw"], torque_knm=lambda r: 9.5493 * float(r["power_kw"]) / float(r["rpm"])),
        {},
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_runs_as_yards_save_them_give_the_clean_result(cli, here, form):
    save(here, FORMS[form][0], **FORMS[form][1])
    assert speed(cli) == approx(speed(cli, "trial analyse simulated-trial.toml"), abs=1e-3)


@pytest.mark.parametrize(
    ("rows", "method"),
    [(7, "iterative"), (6, "iterative"), (4, "mean-of-means"), (2, "mean-of-means")],
)
def test_few_runs_get_a_method_that_they_support_and_a_wider_interval(cli, here, rows, method):
    save(here, RUNS[:rows])
    result = cli.json(ANALYSE)
    low, high = result["contract"]["interval_kn"]
    assert result["method"] == method
    assert low < 14.183 < high
    assert high - low > (0.2 if rows == 2 else 0.06)


@pytest.mark.parametrize(
    ("rows", "option", "message"),
    [
        (RUNS[::2], "", "opposite headings"),
        (RUNS[:4], "--method iterative", "at least 6 runs"),
        (RUNS, "--method tokki", "Did you mean 'toki'"),
        ([*RUNS, RUNS[0]], "", "same time"),
        (changed(power_kw=scaled("power_kw", 1e-3)), "", "row 4: power_kw is 3.6"),
        (changed(["rpm"]), "", "no column for rpm"),
        ([*RUNS[:7], RUNS[7] | {"heading_deg": 120}], "", "row 11: the heading 120°"),
        (RUNS, "--ship vlcc.toml", "Check the ship"),
        (RUNS, "--write-ship handysize.toml", "also an input"),
    ],
)
def test_runs_that_cannot_be_analysed_are_refused(cli, here, rows, option, message):
    save(here, rows)
    assert message in cli.refusal(f"{ANALYSE} {option}")


@pytest.mark.parametrize(
    ("ship", "loading"), [("handysize", "laden"), ("vlcc", "ballast"), ("lng", "ballast")]
)
def test_a_written_ship_keeps_its_comments_and_has_the_curve(cli, here, ship, loading):
    cli(f"trial simulate {ship}.toml --loading {loading} --out t.toml")
    contract = cli.json("trial analyse t.toml --write-ship tried.toml")["contract"]
    comments = [
        line for line in (here / f"{ship}.toml").read_text("utf-8").splitlines() if "#" in line
    ]
    assert set(comments) <= set((here / "tried.toml").read_text("utf-8").splitlines())
    state = cli.json(f"balance tried.toml --loading {loading} --power {contract['power_kw']}")
    assert state["speed_kn"] == approx(contract["speed_at_contract_power_kn"], abs=0.005)


def test_a_new_trial_takes_runs_and_a_simulation_never_replaces_them(cli, here):
    cli("trial new real.toml --ship handysize.toml")
    assert "no simulation" in cli.refusal("trial simulate handysize.toml --out real.toml")
    assert speed(cli, "trial analyse real.toml --runs simulated-trial-runs.csv") == approx(
        14.183, abs=0.1
    )


def test_compare_gives_the_spread_and_the_reason_for_each_method_left_out(cli):
    content = cli.json("trial compare simulated-trial.toml")
    speeds = [method["speed_at_contract_power_kn"] for method in content["methods"]]
    assert (len(speeds), content["spread_kn"]) == (8, approx(max(speeds) - min(speeds)))
    assert "current_kn" in content["left_out"][0]["reason"]


@pytest.mark.parametrize("ship", ["handysize.toml", "vlcc.toml", "lng.toml"])
@pytest.mark.parametrize("loading", ["laden", "ballast"])
def test_a_trial_and_ship_show_list_the_same_estimates(cli, ship, loading):
    cli(f"trial simulate {ship} --loading {loading} --out practice.toml")
    on_trial = cli.json("trial analyse practice.toml")["estimated"]
    own = ("conditions.", "contract.", "corrections.")
    of_ship = {key: value for key, value in on_trial.items() if not key.startswith(own)}
    assert of_ship == cli.json(f"ship show {ship} --loading {loading}")["estimated"]
