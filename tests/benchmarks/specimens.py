#!/usr/bin/python3
"""Times `ecbem run` on each reference case, and each specimen against a plain twin.

The twin has the same mesh and steps, with isotropic bodies and a brittle adhesive.
Usage: specimens.py ECBEM
"""
import json
import re
import sys
import tempfile
from pathlib import Path

from process import CASES, measure

PLAIN_GLUE = "{law: brittle, normal_stiffness: 1e5, tangential_stiffness: 1e5, fracture_energy: %g}"
# The fracture energy of each twin, and sizes that fix the mesh of both.
SPECIMENS: dict[str, tuple[float, dict[str, float]]] = {
    "dcb": (0.1703, {"upper-face": 0.5}),
    "enf": (0.78, {"upper-face": 0.5625}),
    "mmb": (0.343, {"upper-face": 0.5625}),
    "lap-joint": (100, {}),
    "friction": (100, {"sole": 2.5}),
    "fibre-heated": (100, {"disc-face": 0.75}),
}


def run(program, case, folder):
    seconds, megabytes, _ = measure([program, "run", case, "--out", folder], 3)
    return seconds, megabytes, json.loads(Path(folder, "summary.json").read_text())


def make_plain(text, toughness):
    text = re.sub(r"\{young_1: (\d+),.*\}", r"{young: \1, poisson: 0.3}", text)
    text = re.sub(r"glue: \{law.*\}", "glue: " + PLAIN_GLUE % toughness, text)
    text = re.sub(r"  - \{heating.*\n", "", text)
    if "friction:" in text:
        text = re.sub(r"friction: [\d.]+", "adhesive: glue", text)
        text += "adhesives:\n  glue: " + PLAIN_GLUE % toughness + "\n"
    return text


def time_cases(program, folder):
    print(f"{'case':20} elements unknowns  seconds assembly condense stepping    MB")
    for case in sorted(CASES.glob("*.yaml")):
        if not case.with_suffix(".geo").exists():
            seconds, megabytes, summary = run(program, case, folder)
            counts, phases = summary["counts"], summary["seconds"]
            print(f"{case.stem:20} {counts['elements']:8} {counts['unknowns']:8} {seconds:8.3f} "
                  f"{phases['assembly']:8.3f} {phases['condensation']:8.3f} "
                  f"{phases['stepping']:8.3f} {megabytes:5.0f}")


def time_twins(program, folder):
    case = Path(folder, "case.yaml")
    for name, (toughness, sizes) in SPECIMENS.items():
        text = (CASES / f"{name}.yaml").read_text()
        for edge, size in sizes.items():
            text = text.replace(f"name: {edge}", f"size: {size}, name: {edge}")
        results = []
        for version in (text, make_plain(text, toughness)):
            case.write_text(version)
            seconds, _, summary = run(program, case, folder)
            results.append((seconds, summary["counts"]["elements"]))
        (own, elements), (plain, plain_elements) = results
        print(f"{name}: {own / plain:.2f} times the time of its twin "
              f"({elements} and {plain_elements} elements)")


def time_minimisers(program, folder):
    for name in ("strip-debond", "paper-pull-push"):
        seconds = {}
        for minimiser in ("active-set", "mprgp", "gradient-projection", "l-bfgs-b"):
            measure([program, "run", CASES / f"{name}.yaml", "--out", folder,
                     "--set", f"solve.minimiser={minimiser}", "--set", "solve.tolerance=0.01"], 1)
            summary = json.loads(Path(folder, "summary.json").read_text())
            seconds[minimiser] = summary["seconds"]["stepping"]
        ratios = (f"{key} {value / seconds['active-set']:.0f}" for key, value in seconds.items())
        print(f"{name}, time of stepping: {', '.join(ratios)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        time_cases(sys.argv[1], scratch)
        time_twins(sys.argv[1], scratch)
        time_minimisers(sys.argv[1], scratch)
