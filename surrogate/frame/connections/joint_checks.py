"""The verdict on each beam's end at a joint, under the forces that the frame puts on that joint."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any

from surrogate.family.checks import Check
from surrogate.family.in_frame import Forces, JointForces, Judgement
from surrogate.frame.building.layout import Joint, Layout
from surrogate.frame.connections.joints import Joints
from surrogate.frame.connections.splice_checks import (
    FIRST_ORDER_LIMIT,
    SERVICEABILITY,
    verdict_cells,
)
from surrogate.frame.connections.splices import Link, rounded_off
from surrogate.frame.results.tables import FORCES, JOINT_KEY, Results, Row
from surrogate.frame.structure import KNM

STEEPEST = 10  # degrees: up to this a beam is checked as if it were level
_UTILISATION = attrgetter("utilisation")
_RIGHTWARDS = {"left": -1, "right": 1}


@dataclass(frozen=True)
class JointChecks:
    joints: Joints
    layout: Layout
    order: int

    def rows(self, results: Results, springs: Sequence[Link]) -> list[Row]:
        """`springs` are those at the joints' `ends`."""
        if not self._checked:
            return []
        stiffness = dict(zip(self.joints.ends, springs, strict=True))
        turned = {int(node) for node, *_, Mz in results._loads.nodal.tolist() if Mz}
        rows = []
        for joint, modelled_as, beyond_face in self._checked:
            name, behaviour = self.joints.name(joint), self.joints.behaviour(joint)
            judged: Mapping[str, Judgement] = {}
            if not results.serviceability:
                trials = list(map(behaviour.judge, _forces_on(results.joints[name], beyond_face)))
                judged = {side: _worst([t[side] for t in trials]) for side in trials[0]}
            for side, (index, end) in joint.beams.items():
                member, spring = self.joints.frame.members[index], stiffness.get((index, end))
                own, gaps = judged.get(side, SERVICEABILITY)
                if own.checks:
                    gaps = {**gaps, **dict(self._gaps(joint, index, results, turned))}
                at, forces = ("start", "end")[end], results.members[member.name]
                rows.append(
                    {
                        JOINT_KEY: name,
                        "member": member.name,
                        "family": joint.kind.family,
                        "N_kN": forces[f"N_{at}_kN"],
                        "V_kN": forces[f"V_{at}_kN"],
                        "M_kNm": forces[f"M_{at}_kNm"],
                        "S_j_kNm_per_rad": spring / KNM if isinstance(spring, float) else None,
                        "modelled_as": modelled_as,
                        **verdict_cells(own, gaps),
                    }
                )
        return rows

    @cached_property
    def _checked(self) -> list[tuple[Joint, str, float]]:
        """Each with how it is modelled, and how far beyond the column's face its beams end."""
        joints = self.joints
        if not any(joint.kind.options for joint in joints.all):
            return []
        reaches = (max(abs(node.x) for node in element.nodes) for element in joints.matrices)
        found = [
            *((j, "matrix", x) for j, x in zip(joints.as_matrices, reaches, strict=True)),
            *((joint, "knee", 0.0) for joint in joints.as_knees),
            *((joint, "spring", joint.sections.column.h / 2) for joint in joints.sprung),
        ]
        return [
            (joint, modelled_as, reach - joint.sections.column.h / 2)
            for joint, modelled_as, reach in sorted(found, key=lambda item: item[0].node)
            if joints.behaviour(joint).checked
        ]

    def _gaps(
        self, joint: Joint, beam: int, results: Results, turned: set[int]
    ) -> Iterator[tuple[str, str]]:
        node, member = self.joints.frame.nodes[joint.node], self.joints.frame.members[beam]
        if self.order == 1 and (results.critical_load_factor or 0) < FIRST_ORDER_LIMIT:
            why = f"The critical load factor is not shown to reach {FIRST_ORDER_LIMIT:g}."
            yield "second-order effects", f"{why} Use order 2."
        if abs(member.dy) > math.tan(math.radians(STEEPEST)) * abs(member.dx):
            yield (
                "slope",
                f"The checks are those of a level beam, and this slopes by over {STEEPEST}°.",
            )
        if joint.node in self._steps:
            yield "stepped column", "The checks presume that the lower column goes on unchanged."
        if joint.node in turned or 2 in node.held or node.springs[2]:
            yield "nodal moment", "How a moment on the node itself shears the panel is not known."

    @cached_property
    def _steps(self) -> set[int]:
        return set(self.layout.steps)


def _worst(judgements: list[Judgement]) -> Judgement:
    """With every check where it is worst, and all that any of them fails or lacks."""
    if len(judgements) == 1:
        return judgements[0]
    found = [own for own, _ in judgements]
    checks: dict[str, Check] = {}
    for check in (check for own in found for check in own.checks):
        checks[check.name] = max(checks.get(check.name, check), check, key=_UTILISATION)
    texts: dict[str, Any] = {
        name: tuple(dict.fromkeys(text for own in found for text in getattr(own, name)))
        for name in ("not_covered", "failures", "provisos")
    }
    gaps = {name: why for _, own in judgements for name, why in own.items()}
    return replace(found[0], checks=tuple(checks.values()), **texts), gaps


def _forces_on(put: Mapping[str, Row], beyond_face: float) -> list[JointForces]:
    """From what each member puts on the joint. Twice, where a tension would hide a compression."""
    on = {side: [rounded_off(row[key]) for key in FORCES] for side, row in put.items()}
    beams = {}
    for side, sign in _RIGHTWARDS.items():
        if side in on:
            Fx, Fy, Mz = on[side]
            at_end = -sign * Mz
            at_face = at_end - Fy * beyond_face / 1e3
            # A beam that ends inside the column may carry loads there, so the greater counts.
            hogging = max(at_end, at_face, key=abs) if beyond_face < 0 else at_face
            beams[side] = Forces(-sign * Fx, -Fy, hogging)
    above, below = on.get("top", (0.0, 0.0, 0.0)), on["bottom"]
    moment, axial = max(abs(above[2]), abs(below[2])), (below[1], -above[1])
    forces = dict.fromkeys((max(axial, key=abs), *([max(axial)] if max(axial) > 0 else [])))
    return [JointForces(beams, Forces(N, 0.0, moment), (above[0], below[0])) for N in forces]
