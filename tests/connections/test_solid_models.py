"""Physical properties of the condensed joint and division plate, and what they refuse."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.linalg import eigvalsh

from surrogate.connections.division_plate_splice.nodes import division_plate_nodes
from surrogate.connections.division_plate_splice.solid import solve_division_plate
from surrogate.connections.joint.nodes import joint_nodes, stiffener_levels
from surrogate.connections.joint.solid import solve_joint
from surrogate.errors import InputError
from surrogate.steel.beam import beam_stiffness, rigid_body_modes
from surrogate.steel.catalogue import find_section
from surrogate.steel.sections import Section

HEB200, HEB300, IPE300, IPE400 = map(find_section, ("HEB200", "HEB300", "IPE300", "IPE400"))
joint = cache(solve_joint)


def stiffness_ratios(K, reference):
    return eigvalsh(K[3:, 3:], reference[3:, 3:])


def assert_physical(K, nodes):
    assert np.array_equal(K, K.T)
    modes = rigid_body_modes(np.array([(node.x, node.y) for node in nodes]))
    assert np.all(np.abs(K @ modes) <= 1e-10 * (np.abs(K) @ np.abs(modes)))
    scale = np.sqrt(np.diag(K))
    assert np.linalg.eigvalsh(K / np.outer(scale, scale))[3] > 1e-3


@pytest.mark.parametrize(
    ("names", "roof"),
    [
        (("HEB200", "IPE400", "IPE300"), False),
        (("UC356x406x634", "HEA300", "HEA300"), True),
        (("HEB300", None, "HEB300"), True),
        (("HEM600", "IPE80", None), True),
    ],
)
def test_joint_is_symmetric_and_positive_with_three_rigid_modes(names, roof):
    sections = [name and find_section(name) for name in names]
    assert_physical(joint(*sections, roof=roof), joint_nodes(*sections, roof))


def test_nodes_lie_17_mm_outside_the_joint():
    nodes = [(node.name, node.x, node.y) for node in joint_nodes(HEB200, IPE400, IPE300)]
    assert nodes == [
        ("bottom", 0, -417),
        ("right", 117, -150),
        ("top", 0, 17),
        ("left", -117, -200),
    ]
    assert [node.name for node in joint_nodes(HEB200, IPE400, None, True)] == ["bottom", "left"]


def test_swapping_the_beams_mirrors_the_matrix():
    mirror = np.kron(np.eye(4)[[0, 3, 2, 1]], np.diag([-1, 1, -1]))
    mirrored = mirror @ joint(HEB200, IPE300, IPE400) @ mirror
    ratios = stiffness_ratios(mirrored, joint(HEB200, IPE400, IPE300, roof=False))
    assert ratios == pytest.approx(1, abs=1e-6)


def test_joint_has_converged_in_its_worst_mode():
    fine = solve_joint(HEB200, IPE300, None, roof=True, refinement=2)
    ratios = stiffness_ratios(joint(HEB200, IPE300, None, roof=True), fine)
    assert 1 < ratios[0] < ratios[-1] < 1.008


def test_rigid_faces_stiffen_and_missing_fillets_soften_every_mode():
    usual = joint(HEB200, IPE300, None, roof=True)
    for options, sign in ({"element": "rigid-face"}, 1), ({"fillets": False}, -1):
        other = solve_joint(HEB200, IPE300, None, roof=True, **options)
        assert_physical(other, joint_nodes(HEB200, IPE300, None, True))
        assert np.all(sign * (stiffness_ratios(other, usual) - 1) > 0.01)


def test_stiffeners_stiffen_every_mode_and_thicker_ones_more():
    plain, thin, thick = (joint(HEB200, IPE300, None, roof=True, stiffeners=t) for t in (0, 8, 30))
    assert_physical(thick, joint_nodes(HEB200, IPE300, None, True))
    assert np.all(stiffness_ratios(thin, plain) > 1)
    assert np.all(stiffness_ratios(thick, thin) > 1)


def test_stiffeners_lie_on_the_flanges_and_overlapping_ones_become_one():
    assert np.ravel(stiffener_levels(IPE300, IPE400, 12, roof=False)) == pytest.approx(
        [-399.25, -387.25, -300.65, -288.65, -12.75, -0.75]
    )
    assert np.ravel(stiffener_levels(IPE300, HEB300, 20, roof=True)) == pytest.approx(
        [-304.65, -280.5, -20, 0]
    )


def test_no_jump_as_one_flange_passes_the_other():
    depths = 400 - IPE400.tf + np.array([-3.0, -1.0, 1.0, 3.0])
    beams = [replace(IPE400, h=depth, designation="") for depth in depths]
    a, b, c, d = (solve_joint(HEB200, IPE400, beam, roof=True) for beam in beams)
    assert stiffness_ratios(b + (d - a) / 3, c) == pytest.approx(1, abs=1e-4)  # exact on a parabola


def test_thin_plate_between_equal_sections_is_the_member_itself():
    nodes = division_plate_nodes(HEB300, HEB300, 3.0)
    K = solve_division_plate(HEB300, HEB300, 3.0)
    assert_physical(K, nodes)
    member = beam_stiffness(HEB300.A, HEB300.Iy, HEB300.As, 0, nodes[1].y - nodes[0].y)
    shear, *others = stiffness_ratios(K, member)
    assert others == pytest.approx([1, 1], abs=0.005)
    # h·tw overstates the shear area by 3%, and the element makes up for both stubs as well.
    assert 0.88 < shear < 0.97


def test_turning_a_splice_over_mirrors_the_matrix():
    mirror = np.kron(np.eye(2)[::-1], np.diag([1, -1, -1]))
    turned = mirror @ solve_division_plate(HEB200, HEB300, 20.0) @ mirror
    ratios = stiffness_ratios(turned, solve_division_plate(HEB300, HEB200, 20.0))
    assert ratios == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize(
    ("arguments", "options", "field", "words"),
    [
        ((HEB200, None, None), {}, "left", "needs a beam"),
        ((HEB200, IPE300, HEB300), {}, "right", "300 mm wide"),
        ((HEB200, Section(1700, 200, 20, 30, 10), None), {}, "left", "8.5 times as deep"),
        ((Section(300, 300, 1, 10, 5), IPE300, None), {}, "column", "h/tw at most"),
        ((HEB200, IPE300, None), {"element": "spring"}, "element", "trimmed or rigid-face"),
        (
            (HEB200, IPE300, None),
            {"element": "rigid-face", "stiffeners": 50},
            "stiffeners",
            "reach the cut",
        ),
        ((HEB200, IPE300, None), {"refinement": 50}, "refinement", "50"),
        ((HEB200, IPE300, None), {"refinement": float("nan")}, "refinement", "nan"),
    ],
)
def test_joint_refuses(arguments, options, field, words):
    with pytest.raises(InputError, match=words) as error:
        solve_joint(*arguments, **options)
    assert error.value.field == field


@pytest.mark.parametrize("plate", [0.03, -5.0, 1e9, float("nan")])
def test_splice_refuses_an_absurd_plate(plate):
    with pytest.raises(InputError, match="thickness in mm"):
        solve_division_plate(HEB300, HEB200, plate)


def test_splice_refuses_very_unlike_sections():
    with pytest.raises(InputError, match="factor of 3"):
        solve_division_plate(HEB300, find_section("IPE80"), 20.0)


def test_element_that_trimming_would_leave_indefinite_is_refused():
    mostly_fillet = Section(200, 200, 4, 10, 78)
    with pytest.raises(InputError, match="too stocky"):
        solve_division_plate(mostly_fillet, mostly_fillet, 20.0)
