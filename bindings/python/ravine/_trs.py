"""A quadratic on a ball: the trust-region subproblem."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, entries_of, real_array, real_number, shaped
from ._options import make_options
from ._result import field_lines


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Step:
    """What `trs` found.

    x, fun
        The step and the value of the quadratic there.
    multiplier
        The μ of (Q + μI)x = −g, where the method finds one.
    success, status, message, nit
        As in `Result`. The status of a method that does not aim at the optimum is "approximate".
    """

    x: Array
    fun: float
    multiplier: float | None
    success: bool
    status: str
    message: str
    nit: int

    def __repr__(self) -> str:
        return field_lines(self, ["status", "success", "message", "fun", "x", "multiplier", "nit"])


def trs(Q: Any, g: ArrayLike, radius: float, method: str = "exact", *, eps: float | None = None,
        max_iter: int | None = None, time_limit: float | None = None) -> Step:
    """Minimise x·Qx/2 + g·x where ‖x‖ ≤ radius.

    Q is symmetric, and either an array-like or from `scipy.sparse`. The method "exact" takes any Q, and finds the
    global minimiser. "a1", "a2", "a3", "a4" and "a3-a4" need a positive definite Q. The keywords limit "a4".
    """
    gradient = real_array(g, "g")
    gradient = shaped(gradient, (gradient.size,), "g")
    rest = gradient, real_number(radius, "radius"), method, make_options(eps, max_iter, time_limit=time_limit)
    if hasattr(Q, "tocoo"):
        require_square(Q.shape, gradient.size)
        record = _core.sparse_step(entries_of(Q, Q.shape, "Q"), *rest)
    else:
        matrix = np.atleast_2d(real_array(Q, "Q"))
        require_square(matrix.shape, gradient.size)
        record = _core.dense_step(matrix, *rest)
    x = record["x"] if record["x"].size else np.full(gradient.size, np.nan)
    return Step(x, record["f"], record.get("multiplier"), record["success"], record["status"], record["message"],
                record["iterations"])


def require_square(shape: tuple[int, ...], n: int) -> None:
    if shape != (n, n):
        raise ValueError(f"g has {n} numbers, so Q must have the shape {(n, n)}, but it has the shape {shape}")
