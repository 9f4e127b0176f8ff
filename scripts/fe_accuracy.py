"""Print the figures of the solid model in docs/verification.md."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from scipy.linalg import eigvalsh

import surrogate
from surrogate.connections.division_plate_splice.nodes import division_plate_nodes
from surrogate.connections.division_plate_splice.solid import solve_division_plate
from surrogate.connections.division_plate_splice.trial_frame import cantilever
from surrogate.connections.joint.nodes import joint_nodes
from surrogate.connections.joint.solid import solve_joint
from surrogate.connections.joint.trial_frame import cross_frame
from surrogate.steel.beam import Array
from surrogate.steel.catalogue import CATALOGUE
from surrogate.steel.sections import Section

REFERENCE = Path(__file__).parents[1] / "tests" / "reference"
SETTINGS: list[dict] = [{}, {"refinement": 2}, {"element": "rigid-face"}]
joint = cache(solve_joint)


def rows(name: str) -> Iterator[dict[str, str]]:
    for table in (f"{name}.csv", f"{name}_wider.csv"):
        yield from csv.DictReader((REFERENCE / table).read_text(encoding="utf-8").splitlines())


def worst_response(responses: dict[str, float], row: dict[str, str]) -> float:
    return max(abs(value / float(row[key]) - 1) for key, value in responses.items() if key in row)


def worst_mode(K: Array, reference: Array) -> float:
    return np.abs(eigvalsh(K[3:, 3:], reference[3:, 3:]) - 1).max()


def show(name: str, figures: list[float]) -> None:
    print(f"| {name} |", " | ".join(f"{figure:.2%}" for figure in figures), "|", flush=True)


def against_calculix() -> None:
    print("| Case | Trimmed | Refinement 2 | Rigid-face | Worst mode, refinement 1 against 2 |")
    frames = list(rows("cross_frame_calculix"))
    for pair in zip(frames[::2], frames[1::2], strict=True):
        names = [pair[0][key] for key in ("column", "left", "right")]
        column, left, right = CATALOGUE[names[0]], CATALOGUE.get(names[1]), CATALOGUE.get(names[2])
        roof = pair[0].get("roof") == "True"
        nodes = joint_nodes(column, left, right, roof)
        matrices = [joint(column, left, right, roof=roof, **options) for options in SETTINGS]
        errors = [
            max(worst_response(cross_frame(K, nodes, row["load_case"]), row) for row in pair)
            for K in matrices
        ]
        name = ", ".join(filter(None, [*names, "roof" * roof]))
        show(name, [*errors, worst_mode(*matrices[:2])])
    for row in rows("division_plate_calculix"):
        splice = CATALOGUE[row["lower"]], CATALOGUE[row["upper"]], float(row["plate_mm"])
        nodes = division_plate_nodes(*splice)
        matrices = [solve_division_plate(*splice, **options) for options in SETTINGS]
        errors = [worst_response(cantilever(K, nodes), row) for K in matrices]
        name = f"{row['upper']} on {row['lower']}, plate {splice[2]:g}"
        show(name, [*errors, worst_mode(*matrices[:2])])


def against_a_finer_mesh() -> None:
    """The source of the division plate's `measured` error. The joint has a script of its own."""
    print("| Case | Results, refinement 1 against 2: least | Most |")
    family = "division-plate-splice"
    for row in rows("division_plate_calculix"):
        case = {"lower": row["lower"], "upper": row["upper"], "plate": row["plate_mm"]}
        coarse, fine = (surrogate.solve(family, **case, refinement=n).results for n in (1, 2))
        errors = [coarse[name] / fine[name] - 1 for name in coarse]
        show(", ".join(case.values()), [min(errors), max(errors)])


def sweep(name: str, solve: Callable[[float], Array], start: float, end: float) -> None:
    """The worst mode's distance from a polynomial of degree 6 through 17 flexibility matrices."""
    matrices = np.array([np.linalg.inv(solve(x)[3:, 3:]) for x in np.linspace(start, end, 17)])
    powers = np.vander(np.linspace(-1, 1, 17), 7)
    fits = np.tensordot(powers @ np.linalg.pinv(powers), matrices, 1)
    errors = [np.abs(eigvalsh(*pair) - 1).max() for pair in zip(fits, matrices, strict=True)]
    show(f"{name}, {start:g} to {end:g} mm", [float(np.mean(errors)), max(errors)])


def resized(name: str, **sizes: float) -> Section:
    return replace(CATALOGUE[name], designation="", **sizes)


def smoothness() -> None:
    print("| Sweep | Mean | Largest |")
    column, beam = CATALOGUE["HEB240"], CATALOGUE["IPE400"]
    sweep("Beam width", lambda b: joint(column, resized("IPE400", b=b), None), 120, 240)
    for depths in (200, 360), (360, 400):
        sweep("Second beam's depth", lambda h: joint(column, beam, resized("IPE300", h=h)), *depths)
    lower = CATALOGUE["HEB300"]
    sweep(
        "Upper depth", lambda h: solve_division_plate(lower, resized("HEB240", h=h), 15), 195, 300
    )


if __name__ == "__main__":
    against_calculix()
    against_a_finer_mesh()
    smoothness()
