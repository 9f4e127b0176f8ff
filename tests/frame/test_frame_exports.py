"""A whole frame, as an OpenSeesPy script and as a table of springs and rigid offsets."""

import ast
import csv
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import openpyxl
import pytest
from command_line import run
from exported_frames import connected_frame, differences
from frame_builders import member, node

import surrogate

EXAMPLES = Path(__file__).parents[2] / "examples"
SPRINGS = {k: f"S_j_{k}_kNm_per_rad" for k in ("one_sided", "balanced")}
TWO_PITCHES = {
    "nodes": {
        **{f"foot{k}": node(9000 * k, 0, "pinned") for k in range(3)},
        **{f"knee{k}": node(9000 * k, 5000, joint="welded") for k in range(3)},
        **{f"ridge{k}": node(9000 * k + 4500, 6000) for k in range(2)},
    },
    "members": {
        **{f"post{k}": member(f"foot{k}", f"knee{k}", "HEB300") for k in range(3)},
        **{f"up{k}": member(f"knee{k}", f"ridge{k}", "IPE400") for k in range(2)},
        **{f"down{k}": member(f"ridge{k}", f"knee{k + 1}", "IPE400") for k in range(2)},
    },
    "cases": {"snow": {"line": [{"member": ["up0", "down*"], "qy": -8}]}},
}


@pytest.fixture(scope="module")
def opensees():
    try:
        import openseespy.opensees  # noqa: F401
    except (ImportError, RuntimeError):
        pytest.skip("OpenSeesPy cannot be imported")


def example(name):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text("utf-8"))


def softening():
    """Its end plate opens under ULS, and stays closed under weight on the columns."""
    data = example("spliced")
    data["cases"]["weight"] = {"nodal": [{"node": "*-2", "Fy": -300}]}
    data["combinations"]["still"] = {"weight": 1}
    return data


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_opensees_gives_our_results_for_the_examples(opensees, path):
    data = example(path.stem)
    assert max(differences(data, fallback=False).values()) < 1e-5


@pytest.mark.parametrize("seed", range(4))
def test_opensees_gives_our_results_for_random_frames(opensees, seed):
    assert max(differences(connected_frame(seed), fallback=False).values()) < 1e-5


@pytest.mark.parametrize("frame", [TWO_PITCHES, softening()], ids=["knees", "softening"])
def test_opensees_gets_knees_and_each_combinations_own_springs(opensees, frame):
    assert max(differences(frame).values()) < 1e-5


def test_the_script_runs_by_itself(opensees, tmp_path):
    script = tmp_path / "frame.py"
    told = run("export frame", EXAMPLES / "braced.toml", "--out", script).err
    assert "rests on a first-order analysis" in told
    printed = subprocess.check_output([sys.executable, script, "SLS"], stderr=subprocess.DEVNULL)
    ours = surrogate.analyse_frame(EXAMPLES / "braced.toml", order=1, critical=False)
    (theirs,) = json.loads(printed).values()
    assert theirs["displacements"]["A-2"] == pytest.approx(
        ours.combinations["SLS"].displacements["A-2"], rel=1e-5
    )


def test_titles_and_names_stay_text():
    def named(title, name):
        return {
            "title": title,
            "nodes": {name: node(0, 0, "fixed"), "top": node(0, 3000)},
            "members": {name: member(name, "top", start_spring=5000)},
            "cases": {name: {"nodal": [{"node": "top", "Fx": 1}]}},
        }

    odd = named('Hall "B"\nprint($E)', "-Stütze 1")
    trees = [
        ast.walk(ast.parse(surrogate.export_frame(frame, format="opensees").text))
        for frame in (odd, named("Hall", "post"))
    ]
    assert [*map(type, trees[0])] == [*map(type, trees[1])]
    *_, row = csv.DictReader(surrogate.export_frame(odd, format="springs").text.splitlines(True))
    assert row["member"] == "'-Stütze 1"


def built_from(rows, data, loading):
    """A user's model, from the table alone: stiff members stand for the offsets."""
    nodes = {name: at | {"joint": "rigid"} for name, at in data["nodes"].items()}
    members = {name: dict(bar) for name, bar in data["members"].items()}
    for row in (row for row in rows if row["kind"] == "member end"):
        nodes[row["name"]] |= {"x": row["x_mm"], "y": row["y_mm"]}
        bar, end = members[row["member"]], row["end"]
        if row["offset_x_mm"] or row["offset_y_mm"]:
            bar[end] = f"{row['member']} {end}"
            nodes[bar[end]] = node(*(row[f"{k}_mm"] + row[f"offset_{k}_mm"] for k in "xy"))
            members[f"offset {bar[end]}"] = member(row["name"], bar[end], "stiff")
        if row[SPRINGS[loading]] != "rigid":
            bar[f"{end}_spring"] = row[SPRINGS[loading]]
    return data | {"nodes": nodes, "members": members, "sections": {"stiff": {"A": 1e8, "I": 1e13}}}


@pytest.mark.parametrize("rise", [0, 1000], ids=["floor", "knees"])
def test_a_model_built_from_the_table_has_the_stated_error(rise):
    data = TWO_PITCHES | {"cases": {"load": {"nodal": [{"node": "ridge0", "Fx": 20, "Fy": -90}]}}}
    data["nodes"] = data["nodes"] | {
        f"ridge{k}": node(9000 * k + 4500, 5000 + rise) for k in range(2)
    }
    data["members"] = {
        k: bar | ({"section": "IPE300"} if k in ("up1", "down1") else {})
        for k, bar in data["members"].items()
    }
    exported = surrogate.export_frame(data, format="springs")
    exact = surrogate.analyse_frame(data, critical=False).combinations["load"].displacements
    assert [row["springs"] for row in exported.errors] == list(SPRINGS)
    for stated in exported.errors:
        simple = built_from(exported.rows, data, stated["springs"])
        found = surrogate.analyse_frame(simple, critical=False).combinations["load"].displacements
        error = max(abs(found[k]["ux_mm"] - row["ux_mm"]) for k, row in exact.items())
        assert error == pytest.approx(stated["sway_error_mm"], rel=2e-3)
        assert error > 0.01


def test_the_table_has_the_predicted_springs_and_a_row_for_each_secant(tmp_path):
    exported = surrogate.export_frame(softening(), out=tmp_path / "springs.xlsx")
    rows = exported.rows
    assert not any("see its checks" in text for text in exported.notes)
    (beam,) = [row for row in rows if (row["name"], row["member"]) == ("B-1", "beam-B-1")]
    joint = surrogate.predict("joint", column="HEB260", left="IPE450", right="IPE330").results
    for loading, key in SPRINGS.items():
        assert beam[key] == pytest.approx(joint[f"S_j_right_{loading}_kNm_per_rad"], rel=1e-6)
    assert (beam["y_mm"], beam["offset_x_mm"], beam["offset_y_mm"]) == (3975, 147, 60)
    secants = {r["combination"]: r[SPRINGS["balanced"]] for r in rows if r["name"] == "bolted"}
    used = surrogate.analyse_frame(softening()).combinations["ULS"].splices[0]["S_j_kNm_per_rad"]
    assert secants == {"ULS": pytest.approx(used, rel=1e-3), "still": "rigid"}
    saved = list(openpyxl.load_workbook(tmp_path / "springs.xlsx").active.values)
    assert saved == [tuple(rows[0]), *(tuple(row.values()) for row in rows)]


def test_a_division_plates_spring_bends_as_its_matrix_does():
    plate = {"member": "post", "at": 1500, "family": "division-plate-splice", "plate": 20}
    data = {
        "nodes": {"foot": node(0, 0, "fixed"), "head": node(0, 3000)},
        "members": {"post": member("foot", "head", "HEB300")},
        "splices": {"S": plate | {"upper": "HEB200"}},
        "cases": {"load": {"nodal": [{"node": "head", "Mz": 10}]}},
    }
    exported = surrogate.export_frame(data, format="springs")
    A, B = (surrogate.sections(name)[0]["Iy_mm4"] for name in ("HEB300", "HEB200"))
    turned = 10 / exported.rows[-1][SPRINGS["balanced"]] + 1e7 * 1500 / 210_000 * (1 / A + 1 / B)
    found = surrogate.analyse_frame(data).combinations["load"].displacements["head"]
    assert found["rz_rad"] == pytest.approx(turned, rel=1e-6)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("", "Give --format (springs or opensees)"),
        ("--format abaqus", "Choose springs or opensees"),
        ("--format opensees --out frame.xlsx", "Change its suffix"),
        ("--format springs --combination none", "there is no combination"),
    ],
)
def test_bad_choices_are_refused(more, message):
    assert message in run("export frame", EXAMPLES / "portal.toml", more, code=2).err
