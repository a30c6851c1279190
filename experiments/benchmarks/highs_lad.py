"""A fit by least absolute deviations, beside HiGHS's methods on its linear program."""
import os
import tempfile
from functools import partial
from pathlib import Path

import highspy
import numpy as np
from numpy.typing import NDArray

from timing import Rows, benchmarks, fastest, proved_run

ROWS, COLUMNS = 100_000, 20
HEADER = "solver,seconds,times_bundle,excess"


def dual_program(a: NDArray[np.float64], y: NDArray[np.float64]) -> highspy.HighsLp:
    """Maximise y'w subject to A'w = 0 and |w| <= 1. It has a row for each coefficient, where the primal has 100,000."""
    m, n = a.shape
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = m, n
    program.col_cost_, program.col_lower_, program.col_upper_ = -y, -np.ones(m), np.ones(m)
    program.row_lower_ = program.row_upper_ = np.zeros(n)
    program.a_matrix_.start_ = n * np.arange(m + 1)
    program.a_matrix_.index_ = np.tile(np.arange(n), m)
    program.a_matrix_.value_ = a.ravel()
    return program


def coefficients(program: highspy.HighsLp, method: str, presolve: str) -> NDArray[np.float64]:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "solver": method, "presolve": presolve}.items():
        highs.setOptionValue(name, value)
    highs.passModel(program)
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise ArithmeticError(f"HiGHS's {method} ends with {highs.getModelStatus()}")
    return -np.array(highs.getSolution().row_dual)


def compare(build: Path) -> Rows:
    """The excess is the sum of absolute residuals, less the lowest that any solver found."""
    random = np.random.default_rng(1)
    predictors = random.standard_normal((ROWS, COLUMNS)).round(6)
    y = (predictors @ random.standard_normal(COLUMNS) + random.standard_t(3, ROWS)).round(6)
    a = np.column_stack([np.ones(ROWS), predictors])
    runs = {}
    with tempfile.TemporaryDirectory() as folder:
        path = os.environ["RAVINE_FIT_DATA"] = f"{folder}/data.csv"
        np.savetxt(path, np.column_stack([predictors, y]), fmt="%.6f", delimiter=",")
        fits = benchmarks(build / "ravine_benchmarks", "fit-", 5)
        for method in ("bundle", "r-alpha"):
            seconds, record = proved_run(build, f"--function=lad:data={path}", f"--method={method}")
            runs[method] = fits[f"fit-{method}", COLUMNS]["seconds"], np.array(record["x"])
            runs[f"{method} as a whole command"] = seconds, np.array(record["x"])
    program = dual_program(a, y)
    for method in ("simplex", "ipm"):
        for presolve in ("on", "off"):
            runs[f"HiGHS {method} with presolve {presolve}"] = fastest(partial(coefficients, program, method, presolve))
    loss = {name: float(np.abs(a @ x - y).sum()) for name, (_, x) in runs.items()}
    return [[name, seconds, seconds / runs["bundle"][0], loss[name] - min(loss.values())]
            for name, (seconds, _) in runs.items()]
