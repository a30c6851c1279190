"""Bounds and constraints in SciPy's forms, as ravine's rows. Their attributes tell them, so SciPy is not needed."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array, Shape, real_array, shaped, spread
from ._differences import Differences, wants_differences

Evaluate = Callable[[Array], tuple[float, Array]]


def with_arguments(call: Callable[..., Any], shape: Shape, args: Any) -> Callable[[Array], Any]:
    """The user's function, for a flat x alone. As in SciPy, `args` that is no tuple is one argument."""
    extra = args if isinstance(args, tuple) else (args,)
    if len(shape) > 1:
        return lambda x: call(x.reshape(shape), *extra)
    if extra:
        return lambda x: call(x, *extra)
    return call


def read_bounds(bounds: Any, n: int) -> tuple[Array, Array]:
    if bounds is None:
        lower, upper = -np.inf, np.inf
    elif hasattr(bounds, "lb"):
        lower, upper = bounds.lb, bounds.ub
    else:
        try:
            pairs = [(-np.inf if low is None else low, np.inf if high is None else high) for low, high in bounds]
        except (TypeError, ValueError):
            raise ValueError("bounds must be a scipy.optimize.Bounds, "
                             "or a pair (lower, upper) for each variable") from None
        return read_limits([pair[0] for pair in pairs], [pair[1] for pair in pairs], n, "bounds")
    return read_limits(lower, upper, n, "bounds")


def read_limits(lower: Any, upper: Any, count: int, name: str) -> tuple[Array, Array]:
    low, high = spread(lower, count, f"the lower limits of {name}"), spread(upper, count, f"the upper limits of {name}")
    for k in np.flatnonzero((low > high) | (low == np.inf) | (high == -np.inf)):
        raise ValueError(f"entry {k} of {name} has the limits {low[k]} and {high[k]}, which no number meets")
    return low, high


def add_bounds(problem: _core.Problem, lower: Array, upper: Array) -> None:
    for i in np.flatnonzero(np.isfinite(lower) | np.isfinite(upper)):
        problem.add_bound(int(i), lower[i], upper[i], f"bounds[{i}]")


def scipy_bounds(lower: Array, upper: Array) -> list[tuple[float, float]] | None:
    return list(zip(lower.tolist(), upper.tolist())) if np.isfinite([lower, upper]).any() else None


class VectorFunction:
    """The rows of one nonlinear constraint. They are asked for in turn, so the last answer is kept."""

    def __init__(self, name: str, fun: Any, jac: Any, args: tuple[Any, ...], shape: Shape,
                 problem: _core.Problem) -> None:
        if not callable(fun) or jac is True:
            raise TypeError(f"{name} needs a function as 'fun', and a function or None as 'jac'")
        self.name = name
        box = problem.box()
        self.differences = Differences(self.values, *box)
        self.fun = with_arguments(fun, shape, args)
        self.jac = None if wants_differences(jac, f"the jac of {name}") else with_arguments(jac, shape, args)
        self.count = real_array(self.fun(np.clip(problem.x0, *box)), f"the value of {name}").size
        self.last: tuple[bytes, Array, Array] = (b"", np.empty(0), np.empty(0))

    def values(self, x: Array) -> Array:
        what = f"the value of {self.name}"
        return shaped(real_array(self.fun(x), what).ravel(), (self.count,), what)

    def evaluate(self, x: Array) -> tuple[Array, Array]:
        if self.jac is None:
            return self.differences(x)
        values = self.values(x.copy())
        return values, shaped(self.jac(x), (self.count, x.size), f"the Jacobian of {self.name}")

    def row(self, k: int, sign: float, limit: float) -> Evaluate:
        """sign·(row k − limit)."""
        def evaluate(x: Array) -> tuple[float, Array]:
            last, point = self.last, x.tobytes()
            if last[0] != point:
                last = self.last = (point, *self.evaluate(x))
            return sign * (last[1][k] - limit), sign * last[2][k]
        return evaluate


class Constraints:
    """Adds constraints to a problem that has its bounds, and keeps alive the functions that it borrows."""

    def __init__(self, problem: _core.Problem, shape: Shape, given: Any) -> None:
        self.functions: list[Evaluate] = []
        self.numbers: list[Any] = []  # the matrices and the limits, as they were read
        self.differenced = False
        self.two_sided = False
        several = isinstance(given, Iterable) and not isinstance(given, (Mapping, str))
        listed = [] if given is None else list(given) if several else [given]
        self.count = len(listed)
        for k, constraint in enumerate(listed):
            self.add(problem, shape, constraint, f"constraints[{k}]")

    def add(self, problem: _core.Problem, shape: Shape, constraint: Any, name: str) -> None:
        if np.any(getattr(constraint, "keep_feasible", False)):
            warnings.warn(f"keep_feasible of {name} is ignored: only the bounds hold at every evaluation", stacklevel=5)
        if isinstance(constraint, Mapping):
            kind = str(constraint.get("type")).lower()
            if kind not in ("eq", "ineq"):
                raise ValueError(f"the 'type' of {name} must be 'eq' or 'ineq', not {constraint.get('type')!r}")
            args = constraint.get("args", ())
            args = tuple(args) if isinstance(args, (list, tuple)) else (args,)
            rows = VectorFunction(name, constraint.get("fun"), constraint.get("jac"), args, shape, problem)
            self.add_nonlinear(problem, rows, 0, 0 if kind == "eq" else np.inf)
        elif hasattr(constraint, "A"):
            self.add_linear(problem, constraint, name)
        elif hasattr(constraint, "fun"):
            rows = VectorFunction(name, constraint.fun, constraint.jac, (), shape, problem)
            self.add_nonlinear(problem, rows, constraint.lb, constraint.ub)
        else:
            raise TypeError(f"{name} must be a LinearConstraint, a NonlinearConstraint or a dict, not {constraint!r}")

    def add_nonlinear(self, problem: _core.Problem, rows: VectorFunction, lower: Any, upper: Any) -> None:
        self.differenced |= rows.jac is None
        for k, (low, high) in enumerate(zip(*read_limits(lower, upper, rows.count, rows.name))):
            sides = [(1, high)] if low == high else [side for side in ((1, high), (-1, low)) if np.isfinite(side[1])]
            self.numbers.append((low, high))
            self.two_sided |= len(sides) == 2
            for sign, limit in sides:
                self.functions.append(rows.row(k, sign, limit))
                problem.add_nonlinear(self.functions[-1], bool(low == high), row_name(rows.name, k, rows.count))

    def add_linear(self, problem: _core.Problem, constraint: Any, name: str) -> None:
        n = problem.x0.size
        matrix = np.atleast_2d(real_array(constraint.A, f"the matrix of {name}"))
        if matrix.shape[1:] != (n,):
            raise ValueError(f"the matrix of {name} must have n = {n} columns, but it has the shape {matrix.shape}")
        if not np.isfinite(matrix).all():
            raise ValueError(f"the matrix of {name} must be finite")
        for k, (low, high) in enumerate(zip(*read_limits(constraint.lb, constraint.ub, len(matrix), name))):
            self.numbers.append((matrix[k], low, high))
            problem.add_linear(matrix[k], low, high, row_name(name, k, len(matrix)))


def row_name(name: str, k: int, count: int) -> str:
    return name if count == 1 else f"{name}, row {k}"
