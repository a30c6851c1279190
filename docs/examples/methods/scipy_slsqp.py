"""SciPy's SLSQP as a method of ravine that takes constraints."""
import functools
import os

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, minimize


def read() -> NDArray[np.float64]:
    return np.array([float(word) for word in input().split()])


start, lower, upper = read(), read(), read()
equalities, inequalities = (int(count) for count in read())


# SciPy asks for each function in turn, and ravine counts every request, so the last answer is kept.
@functools.lru_cache(maxsize=1)
def evaluate(*x: float) -> NDArray[np.float64]:
    """One row for f and one for each constraint: the value, and then the gradient."""
    print("evaluate", *x, flush=True)
    return np.array([read() for _ in range(1 + equalities + inequalities)])


def constraint(kind: str, rows: slice) -> dict[str, object]:
    # SciPy's inequalities are c(x) >= 0, so the sign is turned.
    return {"type": kind, "fun": lambda x: -evaluate(*x)[rows, 0], "jac": lambda x: -evaluate(*x)[rows, 1:]}


result = minimize(lambda x: evaluate(*x)[0, 0], start, jac=lambda x: evaluate(*x)[0, 1:], method="SLSQP",
                  bounds=Bounds(lower, upper),
                  constraints=[constraint("eq", slice(1, 1 + equalities)), constraint("ineq", slice(1 + equalities, None))],
                  options={"ftol": float(os.environ["RAVINE_EPS"]) / 100, "maxiter": 10000},
                  callback=lambda x: print("iteration"))
print("converged" if result.success else "stalled", result.message, flush=True)
