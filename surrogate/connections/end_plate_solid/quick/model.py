"""The fitted quick model: the springs, and several pairs of networks whose settings are averaged.

scripts/fit_springs.py fits it to the shipped training rows. Stored models hold what this one
misses, so changing it or its file would spoil them.
"""

import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from surrogate.connections.end_plate_solid.quick.networks import activations, dials_of, inputs_of
from surrogate.connections.end_plate_solid.quick.rows import Constants, Sizes, rows_of
from surrogate.connections.end_plate_solid.quick.springs import Estimate, estimate
from surrogate.connections.end_plate_solid.splice import SolidSplice
from surrogate.steel.beam import Array

FILE = Path(__file__).with_name("fitted.npz")
NETWORKS, DEPTH = ("row", "splice"), 4
_KEPT_OUT = 8  # one splice in so many


@dataclass(frozen=True)
class QuickModel:
    constants: Constants
    networks: tuple[list[Array], ...]  # the layers of each of NETWORKS, with the pairs first

    def settings(self, s: Sizes) -> Array:
        """(pairs, splices, dials)."""
        inputs = inputs_of(s, self.constants, rows_of(s, self.constants))
        pairs = zip(self.networks, inputs, strict=True)
        found = [activations(layers, x)[-1] for layers, x in pairs]
        return np.concatenate([a.reshape(len(a), len(s.t), -1) for a in found], axis=2)

    def estimate(self, s: Sizes, setting: Array) -> Estimate:
        return estimate(s, self.constants, rows_of(s, self.constants), dials_of(setting))


@cache
def fitted() -> QuickModel:
    with np.load(FILE, allow_pickle=False) as stored:
        networks = tuple(
            [stored[f"{name}_{number}"].astype(float) for number in range(DEPTH)]
            for name in NETWORKS
        )
        ends = np.cumsum(stored["sizes"])[:-1]
        values = np.split(stored["constants"], ends)
        return QuickModel(Constants(**dict(zip(stored["names"], values, strict=True))), networks)


def is_kept_out(splice: SolidSplice) -> bool:
    """Of its fit, so that intervals can be calibrated on errors that it has never seen."""
    sizes = f"{splice.t_p:.1f} {splice.gauge:.1f} {splice.depths[0]:.1f}"
    return zlib.crc32(sizes.encode()) % _KEPT_OUT == 0
