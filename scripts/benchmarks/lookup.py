"""Section names to matrix, beside scikit-learn, smt and egobox on the same training rows."""

import warnings
from collections.abc import Callable
from itertools import cycle, islice
from operator import attrgetter
from typing import Any

import egobox
import numpy as np
from benchmarks.timing import Rows, in_turn
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF
from smt.surrogate_models import KRG

import surrogate
from surrogate.family.solution import Case, Options
from surrogate.prediction.fitted import FittedPart
from surrogate.prediction.model import Model
from surrogate.training.registry.versions import data_of

SINGLES, WHOLE, BATCH, ENTRIES = 100, 40, 2000, 78
# For each of ours: what it is, its peer, and the least ratio by part.
_WIDE = ("two-beams", "stiffened-two-beams")
MEASURES = {
    "one": ("One matrix; scikit-learn", "sklearn", dict.fromkeys((*_WIDE, "study"), 8)),
    "columns": (
        "A row of columns; scikit-learn",
        "sklearn batch",
        dict.fromkeys(_WIDE, 8) | {"study": 3},
    ),
    "dicts": ("A row of dicts; scikit-learn", "sklearn batch", dict.fromkeys(_WIDE, 3)),
    "arrays": ("Matrix, results and intervals; return_std", "sklearn std", {}),
    "whole": (
        "A whole answer as a dict; scikit-learn's return_std",
        "sklearn std",
        dict.fromkeys(_WIDE, 8),
    ),
}
OVER_SMT = 1000
_ARRAYS = attrgetter("stiffness", "results", "intervals")


def run() -> Rows:
    models = map(surrogate.load, ("joint", "division-plate-splice"))
    return [row for model in models for fitted in model.parts for row in _part(model, fitted)]


def _part(model: Model, fitted: FittedPart) -> Rows:
    name, dataset = fitted.part.name, data_of(model, fitted)
    training = dataset.only("training")
    cases = list(islice(cycle(_named(model, fitted, dataset.cases)), BATCH))
    queries = [_query(model, case, mirror=i % 2 == 0) for i, case in enumerate(cases)]
    columns = {key: [query.get(key) for query in queries] for key in set().union(*queries)}
    # The peers get ready features and fixed length scales, and build no matrix.
    x, points = (
        fitted.regression.standardise(fitted.part.features(c)) for c in (training.cases, cases)
    )
    y, singles = training.outputs(fitted.part.outputs), [point[None] for point in points]
    smt = KRG(hyper_opt="NoOp", nugget=1e-6, print_global=False)
    smt.set_training_values(x, y[:, 0])
    with warnings.catch_warnings(action="ignore"):
        smt.train()

    def each(answer: Callable[[Any], object], items: list[Any]) -> tuple[Callable[[], object], int]:
        return lambda: list(map(answer, items)), len(items)

    work = {
        "one": each(lambda query: model.predict(**query).stiffness, queries[:SINGLES]),
        "smt": each(smt.predict_values, singles[:SINGLES]),
    }
    if beside_sklearn := any(name in targets for *_, targets in MEASURES.values()):
        peer = GaussianProcessRegressor(RBF(np.ones(x.shape[1])), optimizer=None)
        peer.set_params(alpha=1e-6, normalize_y=True).fit(x, y)
        gpx = egobox.Gpx.builder(theta_init=[1.0] * x.shape[1], theta_n_start=0, theta_max_eval=1)
        work |= {
            "egobox": each(gpx.fit(x, y[:, 0].copy()).predict, singles[:SINGLES]),
            "sklearn": each(peer.predict, singles[:SINGLES]),
            "columns": (lambda: model.predict_many(columns).stiffness, BATCH),
            "dicts": (lambda: model.predict_many(queries).stiffness, BATCH),
            "sklearn batch": (lambda: peer.predict(points), BATCH),
            "arrays": each(lambda query: _ARRAYS(model.predict(**query)), queries[:WHOLE]),
            "whole": each(lambda query: model.predict(**query).to_dict(), queries[:WHOLE]),
            "sklearn std": each(lambda one: peer.predict(one, return_std=True), singles[:WHOLE]),
        }
    seconds = in_turn({key: job for key, (job, _) in work.items()}, rounds=15)
    micro = {key: 1e6 * seconds[key] / count for key, (_, count) in work.items()}

    def row(what: str, ours: float, theirs: float, least: int | None) -> tuple[str, str, str, bool]:
        measured = f"{ours:.3g} µs against {theirs:,.1f} µs: {theirs / ours:,.1f} times faster"
        goal = f"at least {least}" if least else ""
        return f"{what} ({name}, {len(x)} rows)", measured, goal, theirs / ours >= (least or 0)

    rows = [row("One matrix; 78 smt predictions", micro["one"], ENTRIES * micro["smt"], OVER_SMT)]
    if beside_sklearn:
        rows.append(row("One matrix; 78 of egobox", micro["one"], ENTRIES * micro["egobox"], None))
        for ours, (what, theirs, targets) in MEASURES.items():
            rows.append(row(what, micro[ours], micro[theirs], targets.get(name)))
    return rows


def _named(model: Model, fitted: FittedPart, cases: list[Case]) -> list[Case]:
    """Those of catalogue sections that this part answers."""
    members = [item.name for item in model.family.inputs if item.kind == "section"]
    named = [c for c in cases if all(c[m] is None or c[m].designation for m in members)]
    parts = ((answer.model or {}).get("part") for answer in model.predict_many(named))
    return [case for case, part in zip(named, parts, strict=True) if part == fitted.part.name]


def _query(model: Model, case: Case, mirror: bool) -> Options:
    """As a user would type it: by names, and without what is the default."""
    given = model.family.describe(case)
    if mirror and "left" in given:
        given["left"], given["right"] = given["right"], given["left"]
    return {i.name: given[i.name] for i in model.family.inputs if given[i.name] != i.default}
