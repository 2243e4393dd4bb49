#!/usr/bin/env python3
"""The strength of a lap joint against its overlap, with each case on a worker of a Dask cluster.

Usage: dask_study.py CASE.yaml OVERLAP... [--scheduler ADDRESS]
Without an address it starts two worker processes on this machine.
"""
from __future__ import annotations

import argparse
from pathlib import Path

# mypy: allow-untyped-calls
from distributed import Client, LocalCluster, as_completed

import ecbem


def strength(case: Path, overlap: float) -> float:
    """Runs on a worker, which needs the package and must see the case file."""
    result = ecbem.run(case, {"parameters.overlap": overlap, "output.report": False}, threads=1)
    return float(result.summary["peaks"]["grip.fx"]["force"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("overlaps", type=float, nargs="+")
    parser.add_argument("--scheduler")
    asked = parser.parse_args()
    cluster = asked.scheduler or LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with Client(cluster) as client:
        jobs = {client.submit(strength, asked.case.resolve(), overlap): overlap
                for overlap in asked.overlaps}
        for job in as_completed(jobs):
            # A case that is refused, or whose worker dies, fails only its own job.
            outcome = job.result() if job.status == "finished" else f"failed: {job.exception()}"
            print(jobs[job], outcome, sep="\t", flush=True)
    if asked.scheduler is None:
        cluster.close()


if __name__ == "__main__":
    main()
