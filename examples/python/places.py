"""Print where `meson install` puts the package, and the way from there to the library.

Usage: places.py PREFIX LIBDIR PYTHON_DIR
"""
import os
import site
import sys
import sysconfig
from pathlib import Path


def main(prefix: str, libdir: str, chosen: str) -> None:
    # Debian's Python looks in other folders than a plain one, so its own list comes first.
    known = [folder for folder in [*site.getsitepackages(), site.getusersitepackages()]
             if Path(folder).is_relative_to(Path(prefix, "lib"))]
    plain = sysconfig.get_path("purelib", "posix_prefix", {"base": prefix})
    package = Path(prefix, chosen or [*known, plain][0], "ecbem")
    print(package, os.path.relpath(Path(prefix, libdir), package), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
