"""A fitted Gaussian process as arrays. `Evaluator` gives its mean."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from surrogate.steel.beam import Array

_BLOCK = 96
# As arrays, since numpy converts a plain number at each call.
_THREE, _LOG_THIRD = np.array(3.0), np.array(np.log(1 / 3))


def _matern52(closeness: Array, out: Array) -> Array:
    a = np.sqrt(np.abs(closeness, out), out)
    thrice = a + _THREE
    thrice *= a
    thrice += _THREE
    return np.multiply(np.exp(np.subtract(_LOG_THIRD, a, a), a), thrice, out)


# Each writes correlations into its second argument, from minus the squared scaled distances.
KERNELS: dict[str, Callable[[Array, Array], Array]] = {"gaussian": np.exp, "matern52": _matern52}


def correlate(kernel: str, closeness: Array) -> Array:
    """Correlations from minus the squared scaled distances, which are overwritten."""
    return KERNELS[kernel](closeness, closeness)


def closeness_of(
    z: Array, others: Array, out: Array | None = None, sharpness: Array | None = None
) -> Array:
    """Minus the squared distance from each row of `z` to each of `others`, times its sharpness."""
    left = np.column_stack([z, (z * z).sum(axis=1), np.ones(len(z))])
    if sharpness is not None:
        left *= sharpness[:, None]
    right = np.column_stack([2 * others, -np.ones(len(others)), -(others * others).sum(axis=1)])
    return np.matmul(left, right.T, out=out)


@dataclass(frozen=True, eq=False)
class Process:
    """Targets that share a correlation function; each has its own trend and weights.

    With z = x * scales and d = |z - z'|, the correlation is exp(-d²) or (1 + d + d²/3) exp(-d).
    A scale of zero leaves that feature out.
    """

    kernel: str
    points: Array  # (rows, features), standardised
    scales: Array  # (features,)
    nugget: float
    targets: tuple[int, ...]
    weights: Array  # (rows, targets)
    trend: Array  # (features + 1, targets), the constant last
    amplitudes: Array  # (targets,): standard deviation far from all data
    sample: tuple[int, ...] = ()  # the rows that `uncertainty` is reckoned from; none: all
    reach: float = 0.0  # the least correlation with a training row at which it is trusted

    def closeness(self, x: Array) -> Array:
        """(n, rows): minus the squared scaled distance to each point."""
        return closeness_of(x @ self.projection, self.centres)

    def correlations(self, x: Array) -> Array:
        return correlate(self.kernel, self.closeness(x))

    def explained(self, x: Array) -> Array:
        """(rows, n): L⁻¹ r, whose squared columns sum to the share of variance the data removes."""
        # Forward substitution by blocks, since numpy has no triangular solver.
        factor, solved = self._factor, self.correlations(x).T.copy()
        for start, inverse in zip(range(0, len(factor), _BLOCK), self._inverses, strict=True):
            rows = slice(start, start + _BLOCK)
            solved[rows] = inverse @ (solved[rows] - factor[rows, :start] @ solved[:start])
        return solved

    def uncertainty(self, x: Array) -> Array:
        """(n,): the predictive standard deviation, as a share of the amplitude."""
        left = 1 - np.square(self._sampled.explained(x)).sum(axis=0)
        return np.sqrt(np.maximum(left, 0) + self.nugget)

    def covariance(self) -> Array:
        matrix = self.correlations(self.points)
        np.fill_diagonal(matrix, 1 + self.nugget)
        return matrix

    def in_full(self, rows: Array) -> "Process":
        """With the exact variance. A process that has not kept its rows is given them."""
        return self

    @cached_property
    def projection(self) -> Array:
        """From x to z."""
        return np.diag(self.scales)

    @cached_property
    def centres(self) -> Array:
        """The points' z."""
        return self.points * self.scales

    @cached_property
    def distance_terms(self) -> Array:
        """From x, a one and |z|² to the closeness of each point, then to x and the one again."""
        z, ones = self.centres, np.ones(len(self.points))
        terms = np.column_stack([2 * z @ self.projection.T, -(z * z).sum(axis=1), -ones])
        terms *= self._sharpness
        return np.asfortranarray(np.vstack([terms, np.eye(terms.shape[1])[:-1]]))

    @cached_property
    def output_terms(self) -> Array:
        """From the correlations, x and a one to the means."""
        return np.ascontiguousarray(np.vstack([self.weights, self.trend]).T)

    @property
    def _sharpness(self) -> Array | float:
        return 1.0

    @cached_property
    def _sampled(self) -> "Process":
        return replace(self, points=self.points[list(self.sample)]) if self.sample else self

    @cached_property
    def _factor(self) -> Array:
        return np.linalg.cholesky(self.covariance())

    @cached_property
    def _inverses(self) -> list[Array]:
        blocks = [slice(start, start + _BLOCK) for start in range(0, len(self.points), _BLOCK)]
        return [np.linalg.inv(self._factor[block, block]) for block in blocks]


@dataclass(frozen=True, eq=False)
class Compressed(Process):
    """A process on a few points that are no training rows, with z = x @ linear_map.

    `points` holds their z. Scales, nugget and amplitudes remain those of the fit that it came
    from. Its uncertainty is the length of a few more outputs, and `reach` the most that is trusted.
    A reach of zero means that no case needs the test, or that another process makes it.
    """

    linear_map: Array = field(kw_only=True)  # (features, dimensions of z)
    sharpness: Array = field(kw_only=True)  # (points,): on the squared distance from each
    draws: Array = field(kw_only=True)  # (points + features + 1, draws): weights, then trend

    POWER = 1.5  # held-out errors grow faster than the draws do, by about this power

    def uncertainty(self, x: Array) -> Array:
        terms, z = np.ones((len(x), x.shape[1] + 2)), x @ self.linear_map
        terms[:, :-2], terms[:, -1] = x, np.vecdot(z, z)
        basis = self.distance_terms @ terms.T
        correlate(self.kernel, basis[: len(self.points)])
        draws = basis.T @ self.draws
        lengths: Array = np.vecdot(draws, draws) ** (self.POWER / 2)
        return lengths

    def in_full(self, rows: Array) -> Process:
        weights = np.zeros((len(rows), len(self.targets)))
        shared = self.scales, self.nugget, self.targets, weights, self.trend, self.amplitudes
        return Process(self.kernel, rows, *shared)

    @cached_property
    def projection(self) -> Array:
        return self.linear_map

    @cached_property
    def centres(self) -> Array:
        return self.points

    @property
    def _sharpness(self) -> Array:
        return self.sharpness[:, None]

    @cached_property
    def output_terms(self) -> Array:
        """The means, then the draws if they are needed to tell what is near."""
        draws = [self.draws] if self.reach else []
        return np.hstack([np.vstack([self.weights, self.trend]), *draws]).T.copy()
