"""CPU times of programs and of calls, and the files that hold the results."""
import csv
import json
import resource
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

Value = TypeVar("Value")
Rows = list[list[object]]


def output(*command: object, check: bool = True) -> str:
    return subprocess.run([str(word) for word in command], check=check, capture_output=True, text=True).stdout


def cpu_seconds() -> float:
    """Of this process and of the programs that it has run."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def fastest(call: Callable[[], Value]) -> tuple[float, Value]:
    """The least time of five calls, or of as many as start within five seconds, and what the last one returned."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 5:
        start = cpu_seconds()
        value = call()
        times.append(cpu_seconds() - start)
    return min(times), value


def benchmarks(program: Path, pattern: str, repeats: int = 1) -> dict[tuple[str, int], dict[str, float]]:
    """The seconds and counters of each benchmark's fastest repeat. One that uses threads is timed by the clock."""
    report = output(program, "--benchmark_format=json", "--benchmark_min_time=0.02", f"--benchmark_filter={pattern}",
                    f"--benchmark_repetitions={repeats}")
    best: dict[tuple[str, int], dict[str, float]] = {}
    for entry in json.loads(report)["benchmarks"]:
        if entry.get("error_occurred"):
            raise ArithmeticError(f"{entry['name']}: {entry['error_message']}")
        name, size, *clock = entry["run_name"].split("/")
        entry["seconds"] = 1e-9 * entry["real_time" if "real_time" in clock else "cpu_time"]
        if entry["run_type"] == "iteration":
            best[name, int(size)] = min(best.get((name, int(size)), entry), entry, key=lambda each: each["seconds"])
    return best


def checked_run(build: Path, *arguments: object) -> tuple[float, dict[str, Any]]:
    """The time of the whole command `ravine solve`, and its record."""
    seconds, text = fastest(lambda: output(build / "ravine", "solve", "--format=json", "--check=on", *arguments, check=False))
    return seconds, json.loads(text)


def proved_run(build: Path, *arguments: object) -> tuple[float, dict[str, Any]]:
    seconds, record = checked_run(build, *arguments)
    if record["check"] != "proved":
        raise ArithmeticError(f"no proof for {arguments}: {record['message']}")
    return seconds, record


def write(path: Path, header: str, rows: Rows) -> None:
    lines = [header.split(","), *([f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows)]
    with path.open("w") as file:
        csv.writer(file, lineterminator="\n").writerows(lines)
    widths = [max(map(len, column)) + 2 for column in zip(*lines)]
    print(*("".join(map(str.ljust, line, widths)).rstrip() for line in lines), sep="\n", end="\n\n", flush=True)
