"""The welded beam-to-column joint, as a condensed stiffness matrix, and its resistance."""

from collections.abc import Hashable
from operator import itemgetter
from typing import Any

import numpy as np

from surrogate.components.beam_to_column.inputs import (
    BRACED,
    SPAN,
    STIFFENERS,
    check_stiffeners,
    thickest_stiffeners,
)
from surrogate.connections.joint.inputs import GRADE, NEEDING_GRADE, given_for_strength
from surrogate.connections.joint.nodes import check_joint, joint_nodes
from surrogate.connections.joint.parts import BEAMS, COLUMNS, GeneralJoints, StudyJoints
from surrogate.connections.joint.stiffened_parts import StiffenedJoints
from surrogate.errors import InputError
from surrogate.family.beside import own_sketch
from surrogate.family.columns import Columns
from surrogate.family.inputs import Input
from surrogate.family.matrices.entries import SOLVER_SETTINGS
from surrogate.family.matrices.family import MatrixFamily
from surrogate.family.measured import Measured
from surrogate.family.sheet import Sheet
from surrogate.family.solution import Case, Solution
from surrogate.steel.beam import Node

_FIRST_DECIDES = np.array([16.0, 8, 4, 2, 1])  # compares dimensions as tuples do
_SETTINGS_AND_ROOF = itemgetter("roof", *(item.name for item in SOLVER_SETTINGS))
_MODELLED = ("column", "left", "right", "roof", "stiffeners")


class Joint(MatrixFamily):
    name = "joint"
    summary = "Welded beam-to-column joint: stiffness matrix, rotational springs and resistance."
    in_frame = f"{__package__}.in_frame:WeldedJoint"
    solver = "solid-fe 2"
    inputs = (
        Input("column", "section", "The column: HEB200, or h,b,tw,tf,r in mm.", required=True),
        Input("left", "section", "The beam on the left, if there is one."),
        Input("right", "section", "The beam on the right, if there is one."),
        Input("roof", "flag", "The column stops at the top of the beams.", default=False),
        STIFFENERS,
        SPAN,
        BRACED,
        *SOLVER_SETTINGS,
        GRADE,
        *NEEDING_GRADE,
    )
    parts = (
        StudyJoints(),
        *(
            kind(beams, roof)
            for kind in (GeneralJoints, StiffenedJoints)
            for roof in (False, True)
            for beams in (2, 1)
        ),
    )
    measured = (  # by scripts/joint_accuracy.py convergence
        Measured("S_j", 0.5, "a converged mesh", {"element": "trimmed", "stiffeners": None}),
        Measured("S_j", 1.1, "a converged mesh", {"element": "trimmed"}),
    )
    guidance = (
        "Use a one-sided spring for sway and at outer columns, a balanced one for gravity load at "
        "inner columns. Make the members rigid within the joint."
    )
    reads_columns = True
    added = ("stiffeners",)
    origin = "on the column's axis, at the top of the beams"
    sketch = own_sketch
    section_ranges = {"column": COLUMNS.holds, "beam": BEAMS.holds}  # noqa: RUF012
    example = {"column": "HEB200", "left": "IPE400", "right": "IPE300"}  # noqa: RUF012

    def check(self, case: Case) -> None:
        check_joint(case["column"], case["left"], case["right"])
        if case["stiffeners"]:
            check_stiffeners(case["stiffeners"], case["left"], case["right"])
        if case["grade"]:
            from surrogate.connections.joint.solution import check_strength

            check_strength(case)

    def solve(self, case: Case) -> Solution:
        from surrogate.connections.joint.solid import solve_joint

        return Solution(stiffness=solve_joint(**{k: case[k] for k in (*_MODELLED, *self.settings)}))

    def beside(self, case: Case) -> Solution | None:
        if not (case["grade"] or given_for_strength(case)):
            return None
        from surrogate.connections.joint.solution import solution_of

        return self.accounted(case, solution_of(case))

    def sheet(self, case: Case) -> Sheet | None:
        from surrogate.connections.joint.sheet import write

        solution = self.beside(case)
        return write(case, solution) if solution and case["grade"] else None

    def nodes(self, case: Case) -> tuple[Node, ...]:
        return joint_nodes(case["column"], case["left"], case["right"], case["roof"])

    def unusual_inputs(self, case: Case) -> dict[str, object]:
        return {"stiffeners": None} if case["stiffeners"] else {}  # older models have none

    def advice(self, case: Case, results: dict[str, float]) -> dict[str, Any]:
        if case["span"] is None:
            return {}
        from surrogate.eurocode.joint_class import CONDITIONS, joint_class

        classes = {}
        for name, spring in results.items():
            if name.startswith("S_j_"):
                loading = name.removeprefix("S_j_").removesuffix("_kNm_per_rad")
                beam = case[loading.partition("_")[0]]
                classes[loading] = joint_class(1e6 * spring, beam, case["span"], case["braced"])
        return {"classes": classes, "class_condition": CONDITIONS[case["braced"]]}

    def upright(self, case: Case) -> Case:
        """The deeper beam, or the only one, goes on the left."""
        left, right = case["left"], case["right"]
        if right is None or (left is not None and left.dimensions >= right.dimensions):
            return case
        mirrored = case.copy()
        mirrored["left"], mirrored["right"] = right, left
        return mirrored

    def arrangement(self, upright: Case) -> Hashable:
        absent = upright["right"] is None, upright["stiffeners"] is None
        return _SETTINGS_AND_ROOF(upright), absent

    def upright_columns(self, cases: Columns) -> tuple[Columns, np.ndarray]:
        left, right = (cases.columns[side].dimensions for side in ("left", "right"))
        flipped = np.sign(left - right) @ _FIRST_DECIDES < 0
        return cases.swapped("left", "right", flipped), flipped

    def impossible(self, cases: Columns) -> np.ndarray:
        column, left, right = (cases.columns[name].dimensions for name in _MODELLED[:3])
        widest = np.maximum(left[:, 1], right[:, 1])
        found: np.ndarray = (widest == 0) | (widest > column[:, 1])
        if (stiffeners := cases.columns["stiffeners"]).values != [None]:
            for side in ("left", "right"):
                found |= stiffeners.numbers > cases.columns[side].each(thickest_stiffeners, np.inf)
        for row in np.flatnonzero(self.beside_columns(cases) & ~found).tolist():
            try:
                self.check(cases[row])
            except InputError:
                found[row] = True
        return found

    def beside_columns(self, cases: Columns) -> np.ndarray:
        return cases.columns["grade"].given


FAMILY = Joint()
