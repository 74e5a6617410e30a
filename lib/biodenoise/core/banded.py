"""The banded penalised least-squares solver that chapters 1 and 2 share.

It finds the s that minimises ``Σ w (x − s)² + Σ_j λ_j ‖h_j * s‖²``, where each stencil h_j slides
over every position at which it fits inside the record. So it solves ``(W + Σ λ HᵀH) s = W x``.

That matrix is never formed: at a large λ, adding W to λHᵀH rounds W away. Givens rotations turn
the stacked rows of √W and √λ H straight into its Cholesky factor R, so the error grows with √λ
and not with λ. With equal weights the rows of R converge, and only the ends need storing.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from biodenoise.core._banded_kernels import back_substitute, substitute, triangularise
from biodenoise.core.contract import FloatArray
from biodenoise.core.gaps import runs
from biodenoise.core.parallel import for_rows

#: Pairs of λ and a stencil.
Penalties: TypeAlias = Sequence[tuple[float, ArrayLike]]

# Inside a gap the estimate may grow as a polynomial of the stencil's degree: by this much at most.
_GAP_GROWTH = 1e8


@dataclass(frozen=True)
class WeightedFit:
    """The minimiser at every sample, the least cost, and ``log det(W + Σ λ HᵀH)``."""

    estimate: FloatArray
    cost: float
    log_det: float


class Solver:
    """The factor for equal weights, kept to solve many rows of one length.

    A long row's middle is all alike, so the factor also serves a row of ``ends`` samples. That
    is enough for whatever each end stirs up to have died away, to rounding, by the centre.
    """

    def __init__(self, length: int, penalties: Penalties) -> None:
        self._penalties = penalties
        none = np.empty(0)
        rows, self._steady, _ = triangularise(length, *_scaled(penalties), none, none)
        self._factor = rows.copy()  # Lets go of the room that was set aside for every row.
        self.ends = min(length, 4 * len(self._factor))

    def solve(self, row: FloatArray, out: FloatArray, *, residual: bool = False) -> None:
        """Write one row's minimiser to ``out``, or with ``residual`` what it leaves of the row."""
        substitute(self._factor, self._steady, row, out, residual)
        if np.isnan(out[0] + out[-1]):  # The two passes carry any NaN to an end.
            estimate = _fit_across_gaps(row, self._penalties, self._factor.shape[1])
            out[:] = row - estimate if residual else estimate


def solve(x: FloatArray, penalties: Penalties, *, residual: bool = False) -> FloatArray:
    """Return the minimiser for each row of ``x``, or with ``residual`` what it leaves of ``x``.

    A NaN has no weight, and stays NaN.
    """
    out = np.empty_like(x)
    for_rows(partial(Solver(x.shape[-1], penalties).solve, residual=residual), x, out)
    return out


def fit_weighted(row: FloatArray, weights: FloatArray, penalties: Penalties) -> WeightedFit:
    """Fit one row with a weight for each sample. The estimate runs on through NaN gaps."""
    missing = np.isnan(row)
    roots = np.sqrt(weights, out=np.zeros(row.size), where=~missing)
    target = np.multiply(roots, row, out=np.zeros(row.size), where=~missing)
    factor, _, cost = triangularise(row.size, *_scaled(penalties), roots, target)
    back_substitute(factor, target)
    with np.errstate(divide="ignore"):
        return WeightedFit(target, cost, 2 * float(np.log(factor[:, 0], out=roots).sum()))


def _fit_across_gaps(row: FloatArray, penalties: Penalties, width: int) -> FloatArray:
    """Fit through short gaps, and start afresh after any that is long enough to lose digits."""
    longest = _GAP_GROWTH ** (1 / max(width - 2, 1))
    missing = np.isnan(row)
    fitted = np.ones(row.size, dtype=bool)
    for gap in runs(missing):
        fitted[gap] = gap.stop - gap.start <= longest
    estimate = row.copy()
    fewest = min((np.size(stencil) for _, stencil in penalties), default=1)
    for piece in runs(fitted):
        if np.count_nonzero(~missing[piece]) >= fewest:  # Fewer samples are fitted at no cost.
            estimate[piece] = fit_weighted(row[piece], np.ones_like(row[piece]), penalties).estimate
    estimate[missing] = np.nan
    return estimate


def _scaled(penalties: Penalties) -> tuple[FloatArray, np.ndarray]:
    """Return the rows √λ h, padded with zeros to one width, and their true lengths."""
    rows = [np.sqrt(lam) * np.asarray(stencil, dtype=np.float64) for lam, stencil in penalties]
    sizes = np.array([row.size for row in rows], dtype=np.int64)
    stencils = np.zeros((len(rows), sizes.max(initial=1)))
    for padded, row in zip(stencils, rows, strict=True):
        padded[: row.size] = row
    return stencils, sizes
