#!/usr/bin/python3
"""Times `ecbem run` against finite elements in C on the double cantilever beam, one thread each.

Usage: compiled_peer.py ECBEM PEER
"""
import sys
import tempfile

from process import CASES, measure

# The arguments that bring the peer within each tolerance.
PEER_MESHES = {0.01: ["0.55", "2", "6"], 0.002: ["0.25", "2", "4"]}
REPEATS = 5


def main(program, peer):
    for tolerance, mesh in PEER_MESHES.items():
        theirs = measure([peer, *mesh], REPEATS)[0]
        with tempfile.TemporaryDirectory() as out:
            command = [program, "run", CASES / "dcb.yaml", "--threads", "1", "--out", out,
                       "--set", f"solve.tolerance={tolerance}", "--set", "output.report=false"]
            own = measure(command, REPEATS)[0]
        print(f"within {tolerance}: finite elements {theirs:.2f} s; ecbem {own:.2f} s, "
              f"{theirs / own:.1f} times as fast")


if __name__ == "__main__":
    main(*sys.argv[1:])
