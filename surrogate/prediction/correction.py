"""A correction learned from a few better results, on top of a model (multi-fidelity Kriging).

The better result is the model's plus a Gaussian process: in the logarithms of a formula family's
results, or in the factor entries of a matrix, which therefore stays physical.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from surrogate.family.declaration import Family
from surrogate.family.learned import Learned, uncertain_share
from surrogate.family.solution import Case
from surrogate.prediction.arithmetic.regression import Regression
from surrogate.steel.beam import Array

_NO_SECTION = (0.0,) * 5


def coordinates(family: Family, cases: Sequence[Case], added: Collection[str] = ()) -> Array:
    """Every input as numbers in which 0.1 is roughly a tenth more, and another choice is 1 away.

    Of the inputs that the family gained after its release, only those that are named in `added`.
    """
    columns: list[Any] = []
    for item in (*family.defining, *(item for item in family.inputs if item.name in added)):
        values = [case[item.name] for case in cases]
        if item.kind == "section":
            columns += list(np.log1p([s.dimensions if s else _NO_SECTION for s in values]).T)
        elif item.kind == "choice":
            columns += [[(v == choice) / math.sqrt(2) for v in values] for choice in item.choices]
        else:
            columns.append(np.arcsinh([float(value or 0) for value in values]))
    return np.array(columns, dtype=float).T


def choices_of(family: Family, case: Case) -> set[str]:
    items = [item for item in family.defining if item.kind in ("choice", "flag")]
    given = {f"{name}={case[name] is not None}" for name in family.added}
    return given | {f"{item.name}={case[item.name]}" for item in items}


@dataclass(frozen=True, eq=False)
class Correction:
    family: Family
    regression: Regression
    calibration: Array  # (quantities,), as for a part; NaN for a result without evidence
    record: dict[str, Any]  # layout, results, choices, reach, evidence rows, checksum, validation

    def description(self) -> dict[str, Any]:
        """`before` and `validation` are its figures before and after. Older ones lack `before`."""
        return {key: value for key, value in self.record.items() if key != "points"}

    def distances(self, cases: Sequence[Case]) -> Array:
        """From each case to the nearest evidence; infinite for a choice that it never made."""
        here, evidence = self.coordinates(cases), self.evidence
        squares = (here**2).sum(1)[:, None] - 2 * here @ evidence.T + (evidence**2).sum(1)
        # Evidence from before an input existed is of cases without it.
        unknown = set(self.family.added).difference(self.record.get("added", ()))
        seen = {*self.record["choices"], *(f"{name}=False" for name in unknown)}
        known = [choices_of(self.family, case) <= seen for case in cases]
        return np.where(known, np.sqrt(np.maximum(squares.min(axis=1), 0)), np.inf)

    def apply(self, learned: Learned, cases: Sequence[Case], estimate: Array) -> Array:
        shift, _ = self.regression.evaluate(self.coordinates(cases))
        return learned.corrected(cases, estimate, self.record["results"], shift)

    def spread(self, learned: Learned, cases: Sequence[Case], corrected: Array) -> Array:
        deviations = self.regression.deviations(self.coordinates(cases))
        share = uncertain_share(deviations, self.regression.amplitudes)
        # A few rows cannot show that the process is as sure beside them as it claims to be.
        share = np.maximum(share, self.record.get("least_share", 0))
        return share * learned.sizes(cases, corrected)

    def coordinates(self, cases: Sequence[Case]) -> Array:
        return coordinates(self.family, cases, self.record.get("added", ()))

    @cached_property
    def evidence(self) -> Array:
        regression = self.regression
        return regression.processes[0].points * regression.half_range + regression.centre
