#!/usr/bin/env python3
"""Write the example files as C arrays.

Usage: embed.py OUT.c FILE...
"""
import json
import re
import sys
from pathlib import Path

OTHER_TITLES = {".msh": "The mesh of", ".csv": "A simulated test, to fit to"}


def title_of(path: Path) -> str:
    if path.suffix in OTHER_TITLES:
        return f"{OTHER_TITLES[path.suffix]} {path.stem.split('-')[0]}"
    return str(re.findall(r"^title: (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)[0])


def main(out: Path, *paths: Path) -> None:
    lines = ['#include "commands/examples.h"']
    for index, path in enumerate(paths):
        numbers = ",".join(map(str, path.read_bytes()))
        lines.append(f"static const unsigned char FILE_{index}[] = {{{numbers}}};")
    lines.append("const example EXAMPLES[] = {")
    for index, path in enumerate(paths):
        words = f"{json.dumps(path.name)}, {json.dumps(title_of(path))}"
        lines.append(f"    {{{words}, FILE_{index}, sizeof FILE_{index}}},")
    out.write_text("\n".join([*lines, "    {0},", "};", ""]))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
