#!/usr/bin/env python3
"""Join the parts of the report's page, and write it as C arrays.

Usage: embed.py OUT.c PAGE.html CHART.js PART...
Each {{name}} in the page becomes the part with that file name, and {{Chart.js}} becomes CHART.js,
whatever it is called. The page is cut at {{results}}.
"""
import re
import sys
from pathlib import Path


def define(name: str, contents: str) -> str:
    data = contents.encode()
    rows = ",\n".join(",".join(map(str, data[i:i + 24])) for i in range(0, len(data), 24))
    return (f"static const unsigned char {name}_BYTES[] = {{\n{rows}}};\n"
            f"const page_part {name} = {{{name}_BYTES, sizeof {name}_BYTES}};\n")


def main(out: Path, page: Path, chart: Path, *paths: Path) -> None:
    parts = {path.name: path.read_text(encoding="utf-8") for path in paths}
    parts["Chart.js"] = chart.read_text(encoding="utf-8")
    for name, part in parts.items():
        if re.search(r"</script|</style|<!--", part, re.IGNORECASE):
            sys.exit(f"{name} holds text that would end its HTML element")
    before, after = (re.sub(r"\{\{(.+?)\}\}", lambda match: parts[str(match[1])], half)
                     for half in page.read_text(encoding="utf-8").split("{{results}}"))
    out.write_text('#include "output/page/page.h"\n' + define("PAGE_BEFORE_RESULTS", before)
                   + define("PAGE_AFTER_RESULTS", after))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
