"""Times ravine and its peers in turns, and writes the ratios of the best times. Usage: compare.py BUILD RESULTS"""
import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import scipy_exact

ROUNDS = 3
SIZES = [5, 10, 20, 50, 100, 300, 1000, 2000]
# Our benchmark, the peer's, and the goal at each n; for `exact`, n stands for the group.
GOALS: list[tuple[str, str, dict[int, float]]] = [
    ("emshor", "eigen-emshor", dict(zip(SIZES, [2.5, 2.5, 2.5, 2, 2, 2, 3.5, 3.5]))),
    ("emshor", "blas-emshor", {1000: 3.5, 2000: 3.5}),
    ("emshor", "octave-emshor", {20: 100}),
    ("r-alpha", "eigen-r-alpha", dict.fromkeys(SIZES[2:], 2.5)),
    ("ellipsoid-h", "emshor", dict.fromkeys(SIZES[4:], 1.3)),
    ("exact-all", "scipy-all", {1: 50, 2: 50}),
    ("exact-one", "scipy-one", {1: 4, 2: 4}),
    ("emshor-formula", "emshor", {50: 0.5}),
    ("norm-formula", "norm-eigen", {100: 1 / 1.3}),
    ("emshor-2-threads", "emshor", {1000: 1, 2000: 1}),
]
Times = dict[tuple[str, int], float]


def output(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout


def one_round(build: Path) -> Times:
    """Seconds per step."""
    times = {("octave-emshor", 20): float(output("octave-cli", "--quiet", "--norc", Path(__file__).parent / "emshor.m"))}
    for program in ("ravine_benchmarks", "ravine_peers"):
        report = output(build / program, "--benchmark_format=json", "--benchmark_min_time=0.1", "--benchmark_min_warmup_time=0.2")
        for entry in json.loads(report)["benchmarks"]:
            if "steps" in entry:
                name, size = entry["name"].split("/")[:2]
                times[name, int(size)] = entry["real_time"] * 1e-9 / entry["steps"]
    for group in (1, 2):
        times["scipy-one", group] = scipy_exact.seconds(group, all_radii=False)
        times["scipy-all", group] = scipy_exact.seconds(group, all_radii=True)
    return times


def study(build: Path, runs: int) -> list[object]:
    """A whole study of runs that do next to nothing, on one worker and with its report."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        output("/usr/bin/time", "-f%M", f"-o{folder}/memory", build / "ravine", "run", "--function=abs-linear", "--n=3",
               "--max-iter=1", f"--repeat={runs}", "--jobs=1", f"--out={folder}/study")
        elapsed = time.perf_counter() - start
        return [runs, elapsed, elapsed / runs, int(Path(folder, "memory").read_text()) / 1024]


def peak_bytes(build: Path, formula: str) -> int:
    """Of one evaluation at n = 100."""
    command = ["/usr/bin/time", "-qf%M", str(build / "ravine"), "solve", "--n=100", "--max-evals=1", f"--formula={formula}"]
    return 1024 * int(subprocess.run(command, check=False, capture_output=True, text=True).stderr.split()[-1])


def write(path: Path, header: str, rows: list[list[object]]) -> None:
    lines = [header.split(","), *([f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows)]
    with path.open("w") as file:
        csv.writer(file, lineterminator="\n").writerows(lines)
    print(*("".join(cell.ljust(18) for cell in line).rstrip() for line in lines), sep="\n", end="\n\n")


def main(build: Path, results: Path) -> None:
    best: Times = defaultdict(lambda: math.inf)
    for k in range(ROUNDS):
        print(f"round {k + 1} of {ROUNDS}", file=sys.stderr)
        for key, seconds in one_round(build).items():
            best[key] = min(best[key], seconds)
    results.mkdir(parents=True, exist_ok=True)
    write(results / "ratios.csv", "work,against,n_or_group,seconds,peer_seconds,ratio,goal,met", [
        [ours, peer, n, best[ours, n], best[peer, n], best[peer, n] / best[ours, n], goal,
         "yes" if best[peer, n] / best[ours, n] >= goal else "no"] for ours, peer, goals in GOALS for n, goal in goals.items()])
    # An iteration needs 3n² multiply-adds, and must read B once.
    multiply_add = best["peak", 100000]
    write(results / "limits.csv", "n,peak_gflops,read_gb_per_s,share_of_peak,share_of_read,best_ratio", [
        [n, 2e-9 / multiply_add, 8e-9 * n * n / best["read", n], 3 * n * n * multiply_add / best["emshor", n],
         best["read", n] / best["emshor", n], best["eigen-emshor", n] / max(best["read", n], 3 * n * n * multiply_add)]
        for n in SIZES])
    extra = peak_bytes(build, "norm(randn(10000, n)*x - 1, 1)") - peak_bytes(build, "norm(x - 1, 1)")
    write(results / "memory.csv", "rows,columns,megabytes,times_the_matrix", [[10000, 100, extra / 1e6, extra / 8e6]])
    write(results / "harness.csv", "runs,seconds,seconds_per_run,megabytes", [study(build, 10000), study(build, 100000)])


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
