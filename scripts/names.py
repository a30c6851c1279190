"""Checks that no two files define a type of the same name. Run it from the top folder.

The libraries share the namespace ravine::detail. The linker would silently give two such types one constructor.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path

from includes import LIBRARIES

files: defaultdict[str, list[str]] = defaultdict(list)
for library in LIBRARIES:
    for file in sorted(Path(library).rglob("*.[ch]pp")):
        text = re.sub(r"(?ms)^namespace \{\n.*?^\}  // namespace\n", "", file.read_text(encoding="utf-8"))
        for name in re.findall(r"(?m)^(?:struct|class|enum class) ([\w:]*\w)[^;\n]*\{", text):
            files[name].append(str(file))
sys.exit("\n".join(f"{name} is defined in {' and '.join(paths)}" for name, paths in files.items() if len(paths) > 1) or 0)
