"""SciPy's BFGS as a method of ravine, which does the evaluating and the counting."""
import os

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize


def read() -> NDArray[np.float64]:
    return np.array([float(word) for word in input().split()])


def evaluate(x: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
    print("evaluate", *x.tolist(), flush=True)
    answer = read()
    return answer[0], answer[1:]


result = minimize(evaluate, read(), jac=True, method="BFGS", tol=float(os.environ["RAVINE_EPS"]),
                  callback=lambda x: print("iteration"))
print("converged" if result.success else "stalled", result.message, flush=True)
