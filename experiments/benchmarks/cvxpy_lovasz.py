"""The Lovász number of random graphs, beside the conic solvers that come with CVXPY."""
import tempfile
from functools import partial
from itertools import combinations
from pathlib import Path

import cvxpy
import numpy as np
from numpy.typing import NDArray

from timing import Rows, checked_run, fastest

GRAPH = Path(__file__).parents[2] / "docs/examples/functions/graph.toml"
SIZES = [(10, 15), (20, 60), (40, 200), (70, 70)]  # vertices and edges
EPS = 1e-6
SETTINGS: dict[str, dict[str, float]] = {"SCS": {"eps_abs": EPS, "eps_rel": EPS}, "CLARABEL": {"max_threads": 1}}
HEADER = "vertices,edges,solver,seconds,times_bundle,difference,check"


def random_edges(vertices: int, count: int) -> NDArray[np.int64]:
    """The last pair is always among them, since the function takes its size from the highest vertex."""
    *pairs, last = combinations(range(vertices), 2)
    return np.vstack([np.random.default_rng(1).choice(pairs, count - 1, replace=False), last])


def conic_run(vertices: int, edges: NDArray[np.int64], solver: str) -> tuple[float, float]:
    """The solver's time, without that of CVXPY's translation, and the value."""
    x = cvxpy.Variable((vertices, vertices), PSD=True)
    problem = cvxpy.Problem(cvxpy.Maximize(cvxpy.sum(x)), [cvxpy.trace(x) == 1, x[edges[:, 0], edges[:, 1]] == 0])
    data, chain, inverse = problem.get_problem_data(solver, solver_opts=dict(SETTINGS[solver]))
    seconds, solution = fastest(partial(chain.solve_via_data, problem, data, solver_opts=dict(SETTINGS[solver])))
    problem.unpack_results(solution, chain, inverse)
    return seconds, float(problem.value)


def compare(build: Path) -> Rows:
    """The difference is from the value that bundle found."""
    rows: Rows = []
    for vertices, count in SIZES:
        edges = random_edges(vertices, count)
        runs, checks = {}, {}
        with tempfile.NamedTemporaryFile(suffix=".csv") as file:
            np.savetxt(file.name, edges + 1, fmt="%d", delimiter=",", header="from,to", comments="")
            for method in ("bundle", "r-alpha"):
                seconds, record = checked_run(build, f"--function={GRAPH}:E={file.name}", f"--method={method}", f"--eps={EPS}")
                runs[method], checks[method] = (seconds, record["f"]), record["check"]
        runs |= {solver: conic_run(vertices, edges, solver) for solver in SETTINGS}
        rows += [[vertices, count, name, seconds, seconds / runs["bundle"][0], value - runs["bundle"][1], checks.get(name, "")]
                 for name, (seconds, value) in runs.items()]
    return rows
