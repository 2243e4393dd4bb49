#!/usr/bin/env python3
"""Write the entry points that keep ecbem_last_message().

Usage: entry_points.py OUT.h OUT.c HEADER...
The library is compiled with OUT.h, which puts inner_ before the name of each public function that
returns a status and takes a handle first. OUT.c defines the public name: it makes the inner call,
and copies the handle's message after a failure. So a failure that the library recovers from never
reaches the host. A function that takes no handle first calls last_message_set() itself.
"""
import re
import sys
from pathlib import Path

DECLARATION = r"ECBEM_API ecbem_status (\w+)\(((ecbem_\w+) (\*+)(\w+)[^;]*)\);"


def define(name: str, parameters: str, kind: str, stars: str, handle: str) -> str:
    arguments = ", ".join(re.findall(r"(\w+)(?:\[\d*\])?(?:,|$)", parameters))
    cause = f"{kind}_message({handle})" if stars == "*" else "ecbem_status_name(status)"
    return f"""
#undef {name}
ECBEM_API ecbem_status {name}({parameters});
ecbem_status {name}({parameters})
{{
    const ecbem_status status = inner_{name}({arguments});
    if (status != ECBEM_OK) {{
        last_message_set({handle} == NULL ? "the argument '{handle}' of {name}() is NULL"
                                          : {cause});
    }}
    return status;
}}
"""


def main(names: Path, source: Path, *headers: Path) -> None:
    words = " ".join(word for path in headers for word in path.read_text("utf-8").split())
    functions = re.findall(DECLARATION, words)
    renaming = "".join(f"#define {each[0]} inner_{each[0]}\n" for each in functions)
    # Every source depends on this file, so it keeps its date if it can.
    if not names.exists() or names.read_text() != renaming:
        names.write_text(renaming)
    source.write_text('#include "core/last_message.h"\n\n#include <ecbem/ecbem.h>\n'
                      + "".join(define(*each) for each in functions))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
