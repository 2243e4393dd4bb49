"""meshio opens a series that was written under a decimal comma, and closed forms check its values.

The models are those of model.h.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
from numpy.testing import assert_allclose

YOUNG, POISSON, BORE, RIM, PRESSURE = 1000, 0.3, 4, 10, 2
PULL, STIFFNESS, DAMAGE = 3, 400, 0.25
# As a share of a field's size. A boundary stress has an error of (element / radius)^order.
TOLERANCE = {order: (0.5 / BORE) ** order for order in (1, 2, 3)}


def lame(points):
    """The radial displacement is a (r - RIM^2 / r)."""
    mean, spread = YOUNG / (1 - POISSON), YOUNG / (1 + POISSON) * RIM**2
    a = -PRESSURE / (mean + spread / BORE**2)
    r = np.linalg.norm(points, axis=1)
    c, s = points[:, 0] / r, points[:, 1] / r
    radial, hoop = a * (mean + spread / r**2), a * (mean - spread / r**2)
    return {
        "displacement": (a * (1 - RIM**2 / r**2))[:, None] * points,
        "stress_xx": radial * c**2 + hoop * s**2,
        "stress_yy": radial * s**2 + hoop * c**2,
        "stress_xy": (radial - hoop) * c * s,
        "stress_principal": hoop,
        "traction": (np.sign(r - (BORE + RIM) / 2) * radial / r)[:, None] * points,
    }


def uniform_tension(points):
    lift = PULL / (STIFFNESS * (1 - DAMAGE)) + PULL * points[:, 1] / YOUNG
    return {
        "displacement": np.outer(lift, [0, 1, 0]),
        "stress_xx": 0,
        "stress_yy": PULL,
        "stress_xy": 0,
        "stress_principal": PULL,
    }


def cells_of(mesh, name):
    return mesh.cells[0].data[mesh.cell_data["body"][0] == mesh.field_data["body: " + name][0]]


def check_fields(mesh, cells, exact, time, share):
    used = np.unique(cells)
    for name, expected in exact(mesh.points[used]).items():
        if name != "traction" or mesh.cells[0].type == "line":
            size = 0.01 if name == "displacement" else PRESSURE
            actual = mesh.point_data[name][used]
            assert_allclose(actual, time * expected, rtol=0, atol=share * size, err_msg=name)


def check_triangles(mesh, cells, area, share):
    a, b, c = mesh.points[cells.T]
    areas = np.cross(b - a, c - a)[:, 2] / 2
    assert areas.min() > 0 and len(areas) > 200
    assert_allclose(areas.sum(), area, rtol=share)


def check_lines(mesh, ring, block):
    length = np.linalg.norm(np.subtract(*mesh.points[ring.T]), axis=1).sum()
    assert_allclose(length, 2 * np.pi * (BORE + RIM), rtol=1e-3)
    glued = (mesh.points[block][:, :, 1] == 0).all(axis=1)
    assert glued.any()
    assert_allclose(mesh.point_data["damage"][block[glued]], DAMAGE)
    assert_allclose(mesh.point_data["damage"][np.vstack([ring, block[~glued]])], -1)


def check_series(collection, order):
    sets = ElementTree.parse(collection).findall("Collection/DataSet")
    listed = [(float(item.attrib["timestep"]), item.attrib["name"]) for item in sets]
    assert listed == [(time, part) for time in (0, 0.5, 0.75) for part in ("bodies", "boundary")]
    files = [collection.parent / item.attrib["file"] for item in sets]
    assert sorted(collection.parent.iterdir()) == sorted([collection, *files])
    for (time, part), file in zip(listed, files):
        mesh = meshio.read(file)
        ring, block = cells_of(mesh, '<ring> & "ré" ]]>'), cells_of(mesh, "caf_")
        check_fields(mesh, ring, lame, time, TOLERANCE[order])
        check_fields(mesh, block, uniform_tension, time, 1e-6)
        if part == "bodies":
            check_triangles(mesh, ring, np.pi * (RIM**2 - BORE**2), 1e-3)
            check_triangles(mesh, block, 40, 1e-12)
        else:
            check_lines(mesh, ring, block)


def main(writer):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder + "/comma"], check=True)
        environment = os.environ | {"LOCPATH": folder, "LC_ALL": "comma"}
        for order in TOLERANCE:
            collection = Path(folder, str(order), "a & <b> 'é'.pvd")
            collection.parent.mkdir()
            subprocess.run([writer, collection, str(order)], env=environment, check=True)
            check_series(collection, order)


if __name__ == "__main__":
    main(sys.argv[1])
