"""The waves of many sampled storms, from runs of the wave model on a few of them.

`hints` is what `Places.passage` gives for each storm, shape (storms, places, hints).
"""

import numpy as np

from reliability.hazard.sphere import Array

SHALLOW_M = 20
SHARED_RIDGE, OWN_RIDGE = 1e-5, 0.3
_SUSTAINED_WIND = 3


def telling_storms(hints: Array, most: int) -> list[int]:
    """The storms to run: the first, and then each that brings the rest nearest to one that is run."""
    # Squared, so that the strong storms, which do the harm, count most.
    fields = hints[:, :, _SUSTAINED_WIND].astype(float) ** 2
    products = fields @ fields.T
    apart = np.diag(products)[:, None] + np.diag(products) - 2 * products
    chosen, nearest = [0], apart[0]
    while len(chosen) < most and nearest.max() > 1e-9:
        chosen.append(int(np.minimum(apart, nearest).sum(axis=1).argmin()))
        nearest = np.minimum(nearest, apart[chosen[-1]])
    return chosen


def estimated(hints: Array, depth_m: Array, run: list[int], modelled: Array) -> Array:
    """A measure of each storm's sea, shape (storms, places), given that of those `run`, (runs, places).

    One quadratic in the hints and the depth serves all places. Each then corrects it by its own runs.
    """
    shallow = np.exp(-depth_m / SHALLOW_M)
    rows, columns = np.triu_indices(hints.shape[2] + 3)

    def terms(storm: Array) -> Array:
        linear = np.column_stack([np.ones(len(storm)), storm, shallow, shallow**3])
        return linear[:, rows] * linear[:, columns]

    known = np.vstack([terms(storm) for storm in hints[run]])
    ridge = SHARED_RIDGE * len(known) * np.eye(len(rows))
    weights = np.linalg.solve(known.T @ known + ridge, known.T @ modelled.ravel())
    shared = np.array([terms(storm) @ weights for storm in hints])

    own = np.dstack([0.1 * shared, np.full(shared.shape, 0.3), hints]).transpose(1, 0, 2)
    seen = own[:, run].transpose(0, 2, 1)
    missed = (modelled - shared[run]).T[..., None]
    pulls = np.linalg.solve(own[:, run] @ seen + OWN_RIDGE * np.eye(len(run)), missed)
    estimate = np.maximum(shared + (own @ (seen @ pulls))[..., 0].T, 0) * hints.any(axis=2)
    estimate[run] = modelled
    return estimate
