"""Bolted joints as springs that soften, and the verdicts of both kinds of joint."""

import csv
from pathlib import Path

import pytest
from command_line import run
from pytest import approx

import surrogate
from surrogate import InputError, analyse_frame
from surrogate.connections import family_named

PLATE = {
    k: v for k, v in family_named("end-plate-joint").example.items() if k not in ("column", "beam")
}
BOLTED = {"family": "end-plate-joint", **PLATE}
WELDED = {"family": "joint", "grade": "S275", "weld": 8, "web_weld": 5}
PANEL = "column web panel in shear"


def grid(joint, bays=(7000,), q=-20, wind=0, beams="IPE450"):
    loads = {"line": [{"member": "beam-*", "qy": q}], "nodal": [{"node": "A-2", "Fx": wind}]}
    sizes = {"bays": list(bays), "storeys": [4000, 3500], "columns": "HEB300", "beams": beams}
    return {
        "grid": sizes | {"base": "fixed", "joints": "mine"},
        "joints": {"mine": joint},
        "cases": {"load": loads},
    }


def analysed(frame, **options):
    return analyse_frame(frame, **options).combinations["load"]


def end(results, joint, member):
    return next(r for r in results.beam_joints if (r["joint"], r["member"]) == (joint, member))


def check(row, name):
    return next(found for found in row["checks"] if found["check"].endswith(name))


def solved(**options):
    return surrogate.solve("end-plate-joint", column="HEB300", beam="IPE450", **PLATE, **options)


@pytest.mark.parametrize("order", [1, 2])
def test_a_bolted_joint_is_its_spring_at_the_end_of_a_rigid_stub(order):
    frame = grid(BOLTED, q=0, wind=60)
    frame["cases"]["load"]["nodal"].append({"node": ["A-2", "B-2"], "Fy": -1500})
    found = analysed(frame, order=order)
    plain = {"grid": frame["grid"] | {"joints": "rigid"}, "cases": frame["cases"]}
    plain |= {"sections": {"stub": {"A": 1e7, "I": 1e13}}, "nodes": {}, "members": {}}
    for storey, y in ((1, 4000), (2, 7500)):
        beam = plain["members"][f"beam-A-{storey}"] = {}
        for at, line, x in (("start", "A", 150), ("end", "B", 6850)):
            node = f"{line}-{storey}"
            way = solved(roof=storey == 2)
            S_j = (
                way.details["S_j_sagging_kNm_per_rad"]
                if line == "A"
                else way.results["S_j_kNm_per_rad"]
            )
            assert end(found, node, f"beam-A-{storey}")["S_j_kNm_per_rad"] == approx(S_j, rel=1e-3)
            plain["nodes"][f"face-{node}"] = {"x": x, "y": y}
            plain["members"][f"stub-{node}"] = {
                "start": node,
                "end": f"face-{node}",
                "section": "stub",
            }
            beam |= {at: f"face-{node}", f"{at}_spring": S_j}
    expected = analysed(plain, order=order)
    assert found.displacements["A-2"] == approx(expected.displacements["A-2"], rel=1e-3)
    assert found.members["beam-A-1"] == approx(expected.members["beam-A-1"], rel=2e-3)
    assert found.critical_load_factor == approx(expected.critical_load_factor, rel=1e-3)


def test_it_softens_along_its_curve_with_the_beta_of_its_moments():
    found = analysed(grid(BOLTED, bays=(8000, 6000), q=-62, wind=40))
    left, right = end(found, "B-1", "beam-A-1"), end(found, "B-1", "beam-B-1")
    own = solved(beta=abs(1 - right["M_kNm"] / left["M_kNm"])).results
    share = -left["M_kNm"] / own["M_Rd_kNm"]
    assert 0.8 < share < 1
    secant = own["S_j_kNm_per_rad"] / (1.5 * share) ** 2.7
    assert left["S_j_kNm_per_rad"] == approx(secant, rel=1e-3)
    assert check(left, "hogging moment")["utilisation"] == approx(share, rel=1e-3)
    turned = found.joints["B-1"]["left"]["rotation_rad"]
    assert turned == approx(-left["M_kNm"] / secant, rel=0.01)


@pytest.mark.parametrize("joint", [BOLTED, WELDED])
def test_verdicts_follow_the_load_however_the_frame_is_drawn(joint):
    for q, verdict in ((-15, "passes"), (-130, "fails")):
        assert end(analysed(grid(joint, q=q), order=2), "A-1", "beam-A-1")["verdict"] == verdict
    frame = grid(joint, bays=(7000, 5000), q=-35, wind=50, beams=[["IPE450", "IPE300"]])
    mirror = grid(joint, bays=(5000, 7000), q=-35, beams=[["IPE300", "IPE450"]])
    mirror["cases"]["load"]["nodal"] = [{"node": "C-2", "Fx": -50}]
    mirror["members"] = {
        "beam-B-1": {"start": "C-1", "end": "B-1"},
        "column-B-1": {"start": "B-1", "end": "base-B"},
    }
    one, other = analysed(frame), analysed(mirror)
    for own, image in (("beam-A-1", "beam-B-1"), ("beam-B-1", "beam-A-1")):
        ours, theirs = (
            [c["utilisation"] for c in row["checks"]]
            for row in (end(one, "B-1", own), end(other, "B-1", image))
        )
        assert ours == approx(theirs, rel=2e-3)


def test_a_welded_joint_takes_the_columns_shear_and_stress():
    frame = grid(WELDED, q=-40)
    frame["cases"]["load"]["nodal"] = [{"node": "A-2", "Fy": -3000}]
    found = analysed(frame)
    beam, above, below = (found.members[k] for k in ("beam-A-1", "column-A-2", "column-A-1"))
    flange = (-beam["M_start_kNm"] + 0.017 * beam["V_start_kN"]) / 0.4354
    row = end(found, "A-1", "beam-A-1")
    relief = (abs(above["V_start_kN"]) + abs(below["V_end_kN"])) / 2
    assert check(row, PANEL)["action"] == approx(flange - relief, rel=1e-4)
    moment = max(abs(above["M_start_kNm"]), abs(below["M_end_kNm"]))
    stress = -below["N_end_kN"] / 14.908 + moment * 104 / 251.66
    free = surrogate.load("joint").predict(column="HEB300", right="IPE450", grade="S275", weld=8)
    web = free.details["resistances"]["right_one_sided"]["components_kN"]
    name = "column web in compression"
    assert check(row, name)["resistance"] == approx(web[name] * (1.7 - stress / 275), rel=1e-3)


def test_a_tension_below_the_joint_does_not_hide_a_compression_above_it():
    def web(uplift):
        frame = grid(WELDED, q=-40)
        frame["cases"]["load"]["nodal"] = [
            {"node": "A-2", "Fy": -3100},
            {"node": "A-1", "Fy": uplift},
        ]
        row = end(analysed(frame, order=1), "A-1", "beam-A-1")
        return check(row, "column web in compression")["resistance"]

    free = surrogate.load("joint").predict(column="HEB300", right="IPE450", grade="S275", weld=8)
    unstressed = free.details["resistances"]["right_one_sided"]["components_kN"]
    assert web(6900) < 0.95 * unstressed["column web in compression"]
    assert web(6900) == approx(web(3200), rel=0.1)


def test_a_grade_changes_no_force_and_without_one_there_is_no_row():
    bare = grid({"family": "joint"})
    checked, plain = analysed(grid(WELDED)), analysed(bare)
    assert checked.members == plain.members and not plain.beam_joints
    assert not analysed(grid(BOLTED), joints="rigid").beam_joints


@pytest.mark.parametrize(
    ("changes", "gap"),
    [
        ({"analysis": {"serviceability": "load"}}, "resistance"),
        ({"analysis": {"critical": False}}, "second-order effects"),
        ({"members": {"column-A-2": {"section": "HEA300"}}}, "stepped column"),
        ({"nodes": {"B-1": {"y": 5600}}}, "slope"),
        ({"cases": {"load": {"nodal": [{"node": "A-1", "Mz": 20}]}}}, "nodal moment"),
    ],
)
@pytest.mark.parametrize("joint", [BOLTED, WELDED])
def test_what_the_checks_cannot_know_stops_a_pass(joint, changes, gap):
    row = end(analysed(grid(joint) | changes), "A-1", "beam-A-1")
    assert row["verdict"] in ("incomplete", "not checked")
    assert check(row, gap)["verdict"] == "not checked"


def test_stiffeners_leave_a_knee_only_its_panel():
    frame = grid(WELDED | {"stiffeners": 15}, q=-10)
    frame["grid"]["storeys"], frame["nodes"] = [4000], {"B-1": {"y": 4500}}
    del frame["cases"]["load"]["nodal"]
    found = analysed(frame)
    put = found.joints["A-1"]["right"]
    assert put["Mz_kNm"] / put["rotation_rad"] == approx(0.21 * 0.38 * 4743 * 435.4, rel=1e-3)
    assert end(found, "A-1", "beam-A-1")["verdict"] == "passes"


def test_each_beam_may_have_its_own_plate():
    found = analysed(grid(BOLTED | {"left": {"plate": 12}}))
    thick, thin = (check(end(found, k, "beam-A-1"), "hogging moment") for k in ("A-1", "B-1"))
    assert thin["resistance"] < 0.7 * thick["resistance"]


@pytest.mark.parametrize(
    ("joint", "words"),
    [
        ({"grade": "S355"}, "joints.mine: family is missing"),
        ({"family": "butt-splice"}, "Choose one of joint, end-plate-joint"),
        (BOLTED | {"beta": 0}, r"Joint A-1 \(joints.mine\): beta is given"),
        (BOLTED | {"gauge": 80}, "Joint A-1.*gauge is 80"),
        (BOLTED | {"left": {"stiffeners": 10}}, "both beams share"),
        (BOLTED | {"plate": [20]}, "one number or word"),
        (BOLTED | {"stiffeners": 12, "first_row": 100}, "stiffeners at the bottom of IPE360"),
        (WELDED | {"left_moment": 5}, "follows from the frame"),
        ({"family": "joint", "weld": 8}, "without a grade"),
    ],
)
def test_bad_options_are_named(joint, words):
    with pytest.raises(InputError, match=words):
        analyse_frame(grid(joint, bays=(7000, 5000), beams=[["IPE450", "IPE360"]]))


def test_a_joint_that_is_not_defined_or_not_used_is_refused():
    frame = grid(WELDED)
    with pytest.raises(InputError, match=r"joints\.spare is not used"):
        analyse_frame(frame | {"joints": {"mine": WELDED, "spare": WELDED}})
    with pytest.raises(InputError, match="'mine'\\. Give"):
        analyse_frame(frame | {"joints": {}})


def test_the_example_passes_and_writes_its_checks(tmp_path):
    example = Path(surrogate.__file__).parents[1] / "examples" / "bolted.toml"
    assert "12 pass" in run("frame", example, "--combination wind --csv", tmp_path).out
    with (tmp_path / "beam_joint_checks.csv").open(encoding="utf-8") as file:
        assert sum(row["check"] == PANEL for row in csv.DictReader(file)) == 12


@pytest.mark.parametrize("joint", [WELDED, BOLTED])
def test_a_short_column_is_checked_for_its_own_shear(joint):
    frame = grid(joint, q=0, wind=0)
    frame["grid"]["storeys"] = [700, 3500]
    frame["cases"]["load"]["nodal"] = [{"node": ["A-1", "B-1"], "Fx": 1000}]
    row = end(analysed(frame), "A-1", "beam-A-1")
    V_pl = 4743 * int(joint["grade"][1:]) / 3**0.5 / 1e3
    assert check(row, "column web in shear")["utilisation"] == approx(1000 / V_pl, rel=0.01)
