#!/usr/bin/python3
"""Times `ecbem run` against finite elements in C on the double cantilever beam, one thread each.

Usage: compiled_peer.py ECBEM PEER
"""
import sys
import tempfile

from process import CASES, measure

WITHIN_ONE_PERCENT = ["0.55", "2", "6"]
REPEATS = 5


def main(program, peer):
    theirs = measure([peer, *WITHIN_ONE_PERCENT], REPEATS)[0]
    with tempfile.TemporaryDirectory() as out:
        command = [program, "run", CASES / "dcb.yaml", "--threads", "1", "--out", out,
                   "--set", "solve.tolerance=0.01"]
        own = measure(command, REPEATS)[0]
    print(f"finite elements: {theirs:.2f} s; ecbem: {own:.2f} s, {own / theirs:.1f} times as long")


if __name__ == "__main__":
    main(*sys.argv[1:])
