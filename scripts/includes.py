"""Checks that the includes between the folders of each library point one way. Run it from the top folder.

The headers directly in a library's folder are installed. They are declarations that any folder may include, and they
include only each other. A source file beside them counts as a folder of its own, together with its header.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

LIBRARIES = ["solvers", "testfuncs", "experiments"]
# From the top down. A folder includes only those of the layers below its own.
SOLVER_LAYERS = [
    ["solve"],
    ["ellipsoid", "r_algorithm", "bundle", "multicut", "subgradient", "trust_region", "baselines"],
    ["cuts"],
    ["metric"],
    ["run"],
    ["problem"],
    ["kernels"],
    ["support"],
]
DEPTHS = {f"solvers/{name}": depth for depth, layer in enumerate(SOLVER_LAYERS) for name in layer}


def is_installed(file: Path) -> bool:
    return len(file.parts) == 2 and file.suffix == ".hpp"


def folder_of(file: Path) -> str:
    source = file.with_suffix(".cpp")
    return str(source) if len(file.parts) == 2 and source.exists() else "/".join(file.parts[:2])


def includes() -> Iterator[tuple[Path, Path]]:
    for library in LIBRARIES:
        for file in sorted(Path(library).rglob("*.[ch]pp")):
            for name in re.findall(r"^#include <ravine/(.*)>", file.read_text(encoding="utf-8"), re.MULTILINE):
                yield file, Path(name)


def faults() -> Iterator[str]:
    reasons: dict[str, dict[str, str]] = {}  # for each folder, the folders that it includes, with one example each
    for file, header in includes():
        user, used = folder_of(file), folder_of(header)
        reason = f"{file} includes {header}"
        if is_installed(file) and not is_installed(header):
            yield f"{reason}, which is not installed"
        elif user in DEPTHS and used in DEPTHS and user != used and DEPTHS[used] <= DEPTHS[user]:
            yield f"{reason}, but {used} is not in a layer below {user}"
        elif user != used:
            reasons.setdefault(user, {}).setdefault(used, reason)
    try:
        graphlib.TopologicalSorter(reasons).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        yield "a cycle: " + "; ".join(reasons[user][used] for user, used in zip(cycle, cycle[1:]))


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
