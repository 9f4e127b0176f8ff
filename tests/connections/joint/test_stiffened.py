"""The surrogates of joints with stiffeners, against the solid model."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import surrogate
from surrogate.connections.joint.nodes import bottom_pairs, stiffener_levels
from surrogate.family.matrices.entries import mode_ratios
from surrogate.steel.catalogue import find_section

JOINT = {"column": "HEB260", "left": "IPE360", "stiffeners": 13}


@pytest.mark.parametrize("roof", [False, True])
@pytest.mark.parametrize("right", [None, "IPE450"])
def test_each_arrangement_is_predicted_as_it_is_solved(right, roof):
    case = JOINT | {"right": right, "roof": roof}
    predicted = surrogate.load("joint").predict(**case, fallback=False)
    solved = surrogate.solve("joint", **case)
    assert predicted.model["part"].startswith("stiffened-")
    assert predicted.results == approx(solved.results, rel=0.01)
    assert mode_ratios(predicted.stiffness, solved.stiffness) == approx(1, abs=0.03)


def test_thicker_stiffeners_stiffen_the_joint_in_a_batch_as_alone():
    model, thicknesses = surrogate.load("joint"), np.linspace(8, 30, 60).tolist()
    case = JOINT | {"right": "IPE330"}
    batch = model.predict_many(case | {"stiffeners": [None, *thicknesses]}, fallback=False)
    assert (np.diff(batch.results["S_j_left_one_sided_kNm_per_rad"]) > 0).all()
    for place in (1, 60):
        alone = model.predict(**case | {"stiffeners": thicknesses[place - 1]})
        assert mode_ratios(alone.stiffness, batch.stiffness[place]) == approx(1, abs=1e-8)


@pytest.mark.parametrize("thickness", [7.9, 30.1])
def test_other_thicknesses_are_outside_the_range(thickness):
    with pytest.raises(surrogate.OutOfRangeError, match="stiffeners of 8 to 30 mm"):
        surrogate.load("joint").predict(**JOINT | {"stiffeners": thickness}, fallback=False)


@pytest.mark.parametrize("depth", [400, 399, 388.1, 387.9, 300])
def test_the_features_see_the_stiffeners_that_are_meshed(depth):
    left = find_section("IPE400")
    right = replace(left, h=depth, designation="")
    (low, high), *others = stiffener_levels(left, right, 12, roof=False)
    gap = others[0][0] - high if len(others) == 2 else 0
    found = bottom_pairs(left.h, left.tf, right.h, right.tf, 12)
    assert found == approx((400 - depth, gap, high - low))
