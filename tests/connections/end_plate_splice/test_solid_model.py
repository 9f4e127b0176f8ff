"""The solid model beside the code's stiffness: in a prediction, and in a frame."""

import numpy as np
import pytest
from frame_builders import column

import surrogate
from surrogate.connections import family_named

EXAMPLE = dict(family_named("end-plate-splice").example)
S_J = "S_j_kNm_per_rad"


def cantilever(loads, **splice):
    table = {k: v for k, v in EXAMPLE.items() if k != "column"} | {"family": "end-plate-splice"}
    splices = {"S": {"member": "column", "at": 1000, **table, **splice}}
    return column("fixed", None, 3000, "HEB300", loads, splices=splices)


def test_a_prediction_shows_and_plots_the_solid_model_and_keeps_the_codes_verdict(tmp_path):
    loaded = EXAMPLE | {"axial": 300, "moment": 100}
    answer = surrogate.predict("end-plate-splice", **loaded, curve=tmp_path / "both.svg")
    solid = surrogate.predict("end-plate-solid", **EXAMPLE, axial=300)
    shown = answer.details["solid_model"]
    assert shown[S_J] == pytest.approx(solid.results[S_J]) and 1.3 < shown["code_over_solid"] < 2.2
    assert shown["moment_rotation"] == solid.details["moment_rotation"]
    assert (
        answer.details["checks"] == surrogate.solve("end-plate-splice", **loaded).details["checks"]
    )
    plot = (tmp_path / "both.svg").read_text("utf-8")
    assert "by the code" in plot and "Solid model, N = 300 kN" in plot


def test_beyond_the_solid_models_range_no_solver_runs():
    pressed = surrogate.predict("end-plate-splice", **EXAMPLE, axial=3500).details["solid_model"]
    assert pressed["axial_kN"] == 0
    thick = surrogate.predict(
        "end-plate-splice", **EXAMPLE | {"plate": 45}, length=9e3, position=0.3
    )
    assert "solid_model" not in thick.details and "solve end-plate-solid" in thick.notes[-1]


def test_it_warns_exactly_where_only_the_codes_stiffness_is_enough():
    lengths = np.geomspace(3000, 40000, 25).tolist()
    cases = [EXAMPLE | {"axial": 100, "length": length, "position": 0.4} for length in lengths]
    warned = []
    for answer in surrogate.load("end-plate-splice").predict_many(cases):
        required = answer.details["requirements"]["S_j_required_kNm_per_rad"]
        warned.append(any("only the code's" in note for note in answer.notes))
        assert warned[-1] == (answer.details["solid_model"][S_J] < required <= answer.method[S_J])
    assert any(warned) and not all(warned)


def test_a_damaged_solid_model_costs_only_the_comparison(workspace):
    (folder := workspace / "models" / "end-plate-solid").mkdir(parents=True)
    (folder / "active.json").write_text("{", "utf-8")
    answer = surrogate.predict("end-plate-splice", **EXAMPLE)
    assert answer.results[S_J] > 0 and "damaged" in answer.notes[-1]


@pytest.mark.parametrize(("axial", "moment"), [(0, 30), (800, 300), (-300, 150)])
def test_a_splice_in_a_frame_lies_on_the_curve_of_its_own_axial_force(axial, moment):
    frame = cantilever({"Fy": -axial, "Mz": moment}, stiffness_model="solid")
    [row] = surrogate.analyse_frame(frame, order=1).combinations["load"].splices
    predicted = surrogate.predict("end-plate-solid", **EXAMPLE, axial=axial, fallback=False)
    points = predicted.details["moment_rotation"]
    rotations, moments = np.array([list(point.values()) for point in points]).T
    assert np.interp(moment / row[S_J], rotations, moments) == pytest.approx(moment, rel=1e-3)
    by_code = surrogate.analyse_frame(cantilever({"Fy": -axial, "Mz": moment}), order=1)
    assert row["utilisation"] == pytest.approx(
        by_code.combinations["load"].splices[0]["utilisation"]
    )


@pytest.mark.parametrize(("axial", "doubtful"), [(-600, True), (-30, False)])
def test_a_curve_under_much_tension_carries_a_warning(axial, doubtful):
    frame = cantilever({"Fy": -axial, "Mz": 50}, stiffness_model="solid")
    beside = surrogate.predict("end-plate-splice", **EXAMPLE, axial=axial)
    for notes in (surrogate.analyse_frame(frame, order=1).notes, beside.notes):
        assert any("this much tension" in note for note in notes) == doubtful


def test_compare_shows_what_the_solid_model_changes():
    frames = cantilever({"Fx": 20}, stiffness_model="solid"), cantilever({"Fx": 20})
    solid, code = (surrogate.analyse_frame(frame, compare=True).comparison[0] for frame in frames)
    assert solid["figure"] == "sway_mm" and "code" not in code
    assert (
        solid["code"] == pytest.approx(code["surrogate"])
        and solid["code"] < 0.98 * solid["surrogate"]
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"stiffness_model": "fe"}, '"code" or "solid"'),
        ({"stiffness_model": "solid", "stiffness": 9}, "so is stiffness"),
    ],
)
def test_a_wrong_stiffness_model_is_refused(keys, message):
    with pytest.raises(surrogate.InputError, match=message):
        surrogate.analyse_frame(cantilever({"Fx": 1}, **keys))
