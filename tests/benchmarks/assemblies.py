"""Cases of many grains, fibres or plies. They need python3-scipy."""
import numpy as np
from scipy.spatial import Voronoi


def bilinear(stiffness, normal, shear, toughness, **more):
    return {"glue": {"law": "bilinear", "normal_stiffness": stiffness,
                     "tangential_stiffness": stiffness, "normal_strength": normal,
                     "shear_strength": shear, "fracture_energy": toughness, **more}}


def glued(pairs):
    return {f"{a}-{b}": {"between": [a, b], "adhesive": "glue"} for a, b in pairs}


def pulled(side, strain):
    return [{"edge": "left", "ux": 0}, {"edge": "bottom", "uy": 0},
            {"edge": "right", "ux": round(strain * side, 9)}]


def grain_outline(corners, centre, side):
    corners = corners[np.argsort(np.arctan2(*(corners - centre).T[::-1]))]
    edges = [{"from": start.tolist()} for start in corners]
    for edge, start, end in zip(edges, corners, np.roll(corners, -1, 0)):
        for name, axis, place in (("left", 0, 0), ("right", 0, side), ("bottom", 1, 0)):
            if start[axis] == end[axis] == place:
                edge["name"] = name
    return edges


def grains(count, random):
    """A square of Voronoi grains, each of unit area on average, pulled until it parts."""
    side = round(count**0.5, 6)
    seeds = random.uniform(0, side, (count, 2))
    for _ in range(4):
        cells = Voronoi(np.vstack([seeds, seeds * [-1, 1], seeds * [1, -1],
                                   seeds * [-1, 1] + [2 * side, 0],
                                   seeds * [1, -1] + [0, 2 * side]]))
        corners = np.round(cells.vertices, 9) + 0.0
        outlines = [np.unique(corners[cells.regions[cells.point_region[i]]], axis=0)
                    for i in range(count)]
        seeds = np.array([outline.mean(0) for outline in outlines])
    pairs = sorted(sorted(pair) for pair in cells.ridge_points.tolist() if max(pair) < count)
    return {
        "materials": {"ceramic": {"young": 390000, "poisson": 0.22}},
        "adhesives": bilinear(4e7, 300, 450, 0.3),
        "bodies": {f"g{i}": {"material": "ceramic", "outline": grain_outline(own, seeds[i], side)}
                   for i, own in enumerate(outlines)},
        "interfaces": glued((f"g{a}", f"g{b}") for a, b in pairs
                            if len({*map(tuple, outlines[a])} & {*map(tuple, outlines[b])}) == 2),
        "conditions": pulled(side, 0.0016)}


def scatter(count, side, random):
    while True:
        centres = np.empty((0, 2))
        for centre in np.round(random.uniform(1.2, side - 1.2, (3000 * count, 2)), 6):
            if (np.hypot(*(centres - centre).T) > 2.1).all():
                centres = np.vstack([centres, centre])
            if len(centres) == count:
                return centres.tolist()


def fibres(count, random):
    """Fibres of unit radius fill 40% of a square at random, and debond under tension."""
    side = round((count * np.pi / 0.4) ** 0.5, 6)
    circles = [{"centre": centre, "radius": 1} for centre in scatter(count, side, random)]
    square = [{"from": [0, 0], "name": "bottom"}, {"from": [side, 0], "name": "right"},
              {"from": [side, side]}, {"from": [0, side], "name": "left"}]
    return {
        "materials": {"epoxy": {"young": 3500, "poisson": 0.35},
                      "glass": {"young": 72000, "poisson": 0.22}},
        "adhesives": bilinear(3e5, 50, 70, 0.6, fracture_energy_2=1.176),
        "bodies": {"matrix": {"material": "epoxy", "outline": square, "holes": circles},
                   **{f"f{i}": {"material": "glass", "outline": circle}
                      for i, circle in enumerate(circles)}},
        "interfaces": glued(("matrix", f"f{i}") for i in range(count)),
        "conditions": pulled(side, 0.012)}


def plies(count, _):
    """A cross-ply cantilever, 30 by 4, with a flaw in its middle. Every ply can come off."""
    heights = np.round(np.linspace(0, 4, count + 1), 9).tolist()
    along = {"young_1": 139400, "young_2": 10160, "young_3": 10160, "poisson_12": 0.3,
             "poisson_13": 0.3, "poisson_23": 0.436, "shear_12": 4600}
    interfaces = glued((f"p{i}", f"p{i + 1}") for i in range(count - 1))
    interfaces[f"p{count // 2 - 1}-p{count // 2}"]["initial_damage"] = "(x > 12) * (x < 18)"
    return {
        "materials": {"along": along, "across": {"young": 10160, "poisson": 0.436}},
        "adhesives": bilinear(1e5, 30, 51, 0.17, fracture_energy_2=0.4913, bk_exponent=1.6),
        "bodies": {f"p{i}": {"material": ("along", "across")[i % 2], "outline": [
            {"from": [0, low]}, {"from": [30, low], "name": "tip"}, {"from": [30, high]},
            {"from": [0, high], "name": "root"}]}
            for i, (low, high) in enumerate(zip(heights, heights[1:]))},
        "interfaces": interfaces,
        "conditions": [{"edge": "root", "ux": 0, "uy": 0}, {"edge": "tip", "mean_uy": 3}]}


def draw(kind, count, seed=1):
    make = {"grains": grains, "fibres": fibres, "plies": plies}[kind]
    return {"ecbem": 1, **make(count, np.random.default_rng(seed)), "solve": {"steps": 50}}
