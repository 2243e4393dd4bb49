"""Random specimens with exact answers. None sets a mesh.

Each family returns a case, and a function that gives the relative error from the summary and the
history of its run. The loads are the critical ones at time 1.
"""
import math
import random

from zone_theory import bond_strength, crack_strength


class Lot(random.Random):
    """One specimen's constants, in units of its own."""

    def __init__(self, seed):
        super().__init__(seed)
        self.size = self.spread(1e-4, 1e3)
        self.modulus = self.spread(1, 1e11)
        self.toughness = self.modulus * self.size * self.spread(1e-9, 1e-7)

    def spread(self, least, most):
        return least * (most / least) ** self.random()

    def solid(self, contrast=1):
        return {"young": self.modulus * self.spread(1 / contrast, 1),
                "poisson": self.uniform(0.05, 0.45)}

    def brittle(self, softest):
        """`softest` is the least stiffness, over that of a layer of the solid of unit size."""
        glue = {"law": "brittle", "fracture_energy": self.toughness}
        if self.random() < 0.6:
            stiffness = self.modulus / self.size * self.spread(softest, 1e9)
            glue.update(normal_stiffness=stiffness, tangential_stiffness=stiffness)
        return glue


def plane_modulus(solid):
    return solid["young"] / (1 - solid["poisson"] ** 2)


def outline(*points):
    """Each point is x, y, and perhaps a name and the centre of an arc."""
    keys = ("name", "centre")
    return [{"from": [x, y], **{key: value for key, value in zip(keys, more) if value}}
            for x, y, *more in points]


def assemble(lot, parts, glue, conditions, end, **joint):
    return {
        "ecbem": 1,
        "materials": {name: solid for name, (solid, _) in parts.items()},
        "adhesives": {"glue": glue},
        "bodies": {name: {"material": name, "outline": loop} for name, (_, loop) in parts.items()},
        "interfaces": {"joint": {"between": list(parts), "adhesive": "glue", **joint}},
        "conditions": conditions,
        "solve": {"end": end, "steps": lot.randint(1, 40)},
    }


def onset_error(summary, _):
    return summary["debonding"]["joint"]["began"] - 1


def limit_error(summary, _):
    assert summary["outcome"] == "no-equilibrium"
    return max(peak["time"] for peak in summary["peaks"].values()) - 1


def two_arms(solids, heights, crack, length):
    """The free end of each arm is in two halves, which a couple of forces can act on."""
    top, bottom = heights[0], -heights[1]
    return {
        "upper": (solids[0], outline(
            (0, 0), (crack, 0, "bond"), (length, 0, "wall"), (length, top), (0, top, "a"),
            (0, top / 2, "b"))),
        "lower": (solids[1], outline(
            (0, bottom), (length, bottom, "wall"), (length, 0), (0, 0, "c"), (0, bottom / 2, "d"))),
    }


def steady_growth(lot, solids, heights, moments, glue, toughness):
    """Two arms under moments in a fixed ratio, driven by the rotation that works on them. By the
    J-integral, G is the bending energy per length of both arms, less that of the laminate ahead. So
    the crack grows under constant moments, and no energy is lost."""
    stiffnesses = [plane_modulus(solid) * h for solid, h in zip(solids, heights)]
    rigidities = [stiffness * h**2 / 12 for stiffness, h in zip(stiffnesses, heights)]
    laminate = sum(rigidities) + (sum(heights) / 2) ** 2 / sum(1 / each for each in stiffnesses)
    ahead = sum(moments) ** 2 / laminate / 2
    rate = sum(m**2 / r for m, r in zip(moments, rigidities)) / 2 - ahead
    upper, lower = (2 * m / h for m, h in zip(moments, heights))
    force = upper * math.sqrt(toughness / rate)
    crack, growth = max(heights) * lot.uniform(6, 15), max(heights) * lot.uniform(4, 10)
    length = crack + growth + 20 * max(heights)
    energy = toughness * (ahead / rate * length + crack + growth)
    lever = {"name": "lever", "displacement": 2 * energy / force,
             "linked": {"a": [1, 0], "b": [-1, 0], "c": [lower / upper, 0],
                        "d": [-lower / upper, 0]}}
    conditions = [{"edge": "wall", "ux": 0}, {"edge": "wall", "body": "lower", "mean_uy": 0}, lever]
    case = assemble(lot, two_arms(solids, heights, crack, length), glue, conditions, 1,
                    between=["bond", "lower"])

    def error(summary, history):
        assert history["joint.debonded"][-1] > growth / 3
        assert abs(summary["energy"]["lost"]) < 0.003 * summary["energy"]["work"]
        return history["lever.force"][-1] / force - 1

    return case, error


def mixed_mode_arms(lot):
    """Of unequal moments on equal arms, the symmetric part S opens, with G_I = 12 S^2 / (E h^3),
    and the rest A shears, with G_II = 9 A^2 / (E h^3). The toughness depends on their ratio."""
    ratio, rise, exponent = lot.uniform(0.05, 0.85), lot.uniform(0, 4), lot.uniform(1, 2.5)
    glue = {**lot.brittle(1e5), "fracture_energy_2": lot.toughness * (1 + rise),
            "bk_exponent": exponent}
    opening, shearing = math.sqrt((1 - ratio) / 12), math.sqrt(ratio / 9)
    return steady_growth(lot, [lot.solid()] * 2, [lot.size] * 2,
                         [shearing + opening, shearing - opening], glue,
                         lot.toughness * (1 + rise * ratio**exponent))


def unlike_arms(lot):
    """Arms of two solids and thicknesses are bent apart. The bond is brittle or bilinear."""
    glue = lot.brittle(1)
    if lot.random() < 0.4:
        slope = lot.modulus / lot.size * lot.spread(0.05, 5)
        stiffness, strength = slope * lot.spread(10, 1e4), math.sqrt(2 * lot.toughness * slope)
        glue.update(law="bilinear", normal_stiffness=stiffness, tangential_stiffness=stiffness,
                    normal_strength=strength, shear_strength=strength)
    return steady_growth(lot, [lot.solid(20), lot.solid(20)],
                         [lot.size, lot.size * lot.spread(0.4, 2.5)], [1, -lot.spread(0.2, 5)],
                         glue, lot.toughness)


def interface_crack(lot):
    """A crack between two half planes in uniaxial strain, with Dundurs' beta:
    G = (1 / E_1 + 1 / E_2) / 2 (1 - beta^2) (1 + 4 epsilon^2) pi a stress^2."""
    a, solids = lot.size, [lot.solid(30), lot.solid(30)]
    compliance = sum(1 / plane_modulus(solid) for solid in solids) / 2
    first, second = ((1 + s["poisson"]) * (1 - 2 * s["poisson"]) / s["young"] for s in solids)
    beta = (first - second) / (4 * compliance)
    epsilon = math.atanh(beta) / math.pi
    rate = compliance * (1 - beta**2) * (1 + 4 * epsilon**2) * math.pi * a
    far = a * lot.spread(500, 2000)
    parts = {
        "upper": (solids[0], outline(
            (0, 0), (far, 0, "side"), (far, far, "top"), (0, far, "side"))),
        "lower": (solids[1], outline(
            (0, -far, "base"), (far, -far, "side"), (far, 0), (0, 0, "side"))),
    }
    conditions = [{"edge": "side", "ux": 0}, {"edge": "base", "uy": 0},
                  {"edge": "top", "ty": math.sqrt(lot.toughness / rate)}]
    case = assemble(lot, parts, lot.brittle(1e7), conditions, lot.uniform(1.1, 2),
                    initial_damage=f"x < {a!r}")
    return case, limit_error


def half_disc(lot, solids, far, stress, glue, angle):
    """A core in a disc under radial tension, with a crack that spans `angle` from the axis."""
    r, centre = lot.size, [0, 0]
    mouth = [(r * math.cos(angle), r * math.sin(angle))] if angle > 0 else []
    parts = {
        "core": (solids[0], outline(
            (-r, 0, "axis"), (r, 0, None if mouth else "bond", centre),
            *[(*point, "bond", centre) for point in mouth], (0, r, "bond", centre))),
        "disc": (solids[1], outline(
            (r, 0, "axis"), (far, 0, "rim", centre), (0, far, "rim", centre), (-far, 0, "axis"),
            (-r, 0, None, centre), (0, r, None, centre))),
    }
    conditions = [{"edge": "axis", "uy": 0}, {"edge": "rim", "pressure": -stress},
                  {"edge": "axis", "body": "disc", "mean_ux": 0}]
    return assemble(lot, parts, glue, conditions, lot.uniform(1.02, 1.1), between=["bond", "disc"])


def arc_crack(lot):
    """A crack along a circle, of half angle t, in a plane under equal tension both ways:
    G = pi r sin t stress^2 / (E (1 + sin^2 (t / 2))^2)."""
    solid, angle = lot.solid(), lot.uniform(0.1, 0.6)
    rate = math.pi * lot.size * math.sin(angle) / (1 + math.sin(angle / 2) ** 2) ** 2
    stress = math.sqrt(lot.toughness * plane_modulus(solid) / rate)
    far = lot.size * lot.spread(300, 1000)
    return half_disc(lot, [solid] * 2, far, stress, lot.brittle(1e7), angle), onset_error


def glued_core(lot):
    """Lame's rings of two solids. The adhesive between breaks under the traction sqrt(2 k G)."""
    solids, far = [lot.solid(30), lot.solid(30)], lot.size * lot.spread(1.3, 10)
    stiffness = lot.modulus / lot.size * lot.spread(0.1, 100)
    glue = {"law": "brittle", "fracture_energy": lot.toughness, "normal_stiffness": stiffness,
            "tangential_stiffness": stiffness * lot.uniform(0.2, 1)}
    core, disc = (lot.size * (1 + solid["poisson"]) / solid["young"] for solid in solids)
    area, poisson = (lot.size / far) ** 2, solids[1]["poisson"]
    by_traction = (core * (1 - 2 * solids[0]["poisson"]) + 1 / stiffness
                   + disc * (1 + (1 - 2 * poisson) * area) / (1 - area))
    by_stress = disc * (2 - 2 * poisson) / (1 - area)
    stress = math.sqrt(2 * stiffness * lot.toughness) * by_traction / by_stress
    return half_disc(lot, solids, far, stress, glue, 0), onset_error


def cohesive_plane(lot, solids, modulus, angle):
    """A crack with a cohesive zone at each tip, at `angle` in a plate under equal tension both
    ways. The law is linear, or has a steep front and a tail."""
    a, ductility = lot.size, lot.spread(0.02, 2)
    knee, tail = lot.choice([(1, 0.5), (lot.uniform(0.5, 1), lot.uniform(0.15, 0.4))])
    law = [(0, 1), (knee, tail), ((2 - knee) / tail, 0)]
    strength = math.sqrt(modulus * lot.toughness / (ductility * a))
    table = [[max(separation, 1e-5) * lot.toughness / strength, traction * strength]
             for separation, traction in law]
    far = a * lot.spread(500, 1000)

    def turned(*points):
        cosine, sine = math.cos(angle), math.sin(angle)
        return outline(*((cosine * x - sine * y, sine * x + cosine * y, *name)
                         for x, y, *name in points))

    parts = {
        "upper": (solids[0], turned(
            (-far, 0, "bond"), (-a, 0), (a, 0, "bond"), (far, 0, "side"), (far, far, "top"),
            (-far, far, "side"))),
        "lower": (solids[1], turned(
            (-far, -far, "base"), (far, -far, "side"), (far, 0), (-far, 0, "side"))),
    }
    stress = strength * crack_strength(law, ductility)
    conditions = [{"edge": edge, "pressure": -stress} for edge in ("top", "base", "side")]
    return assemble(lot, parts, {"law": "tabulated", "opening": table, "sliding": table},
                    conditions, lot.uniform(1.1, 2), between=["bond", "lower"])


def slanted_zones(lot):
    solid = lot.solid()
    return cohesive_plane(lot, [solid] * 2, plane_modulus(solid), lot.uniform(0, 3)), limit_error


def orthotropic_zones(lot):
    """The crack lies along axis 1. In plane stress, with the compliances s,
    1 / E'^2 = s22 (2 sqrt(s11 s22) + 2 s12 + s66) / 4."""
    across, angle = lot.modulus * lot.spread(0.06, 2), lot.uniform(0, 3)
    shear, poisson = min(lot.modulus, across) * lot.uniform(0.3, 0.6), lot.uniform(0.1, 0.3)
    solid = {"young_1": lot.modulus, "young_2": across, "young_3": across, "shear_12": shear,
             "poisson_12": poisson, "poisson_13": poisson, "poisson_23": 0.3,
             "angle": math.degrees(angle)}
    mixed = 2 / math.sqrt(lot.modulus * across) - 2 * poisson / lot.modulus + 1 / shear
    case = cohesive_plane(lot, [solid] * 2, 2 * math.sqrt(across / mixed), angle)
    return {**case, "plane": "stress"}, limit_error


def unlike_zones(lot):
    """Two solids with the same (1 + nu) (1 - 2 nu) / E. So Dundurs' beta is 0, the crack only
    opens, and equal tension both ways strains them alike."""
    ratios = [lot.uniform(0.05, 0.25), lot.uniform(0.35, 0.48)]
    solids = [{"young": lot.modulus * (1 + nu) * (1 - 2 * nu), "poisson": nu} for nu in ratios]
    modulus = 2 / sum(1 / plane_modulus(solid) for solid in solids)
    return cohesive_plane(lot, solids, modulus, lot.uniform(0, 3)), limit_error


def unlike_sheets(lot):
    """One thin sheet is pulled along another, which is held at the same end. Guides keep both
    flat, and the bond is about as long as its cohesive zone."""
    solids = [{"young": lot.modulus * lot.spread(0.2, 1), "poisson": 0} for _ in range(2)]
    top, bottom = lot.size, -lot.size * lot.spread(0.5, 2)
    stretching = 1 / (solids[0]["young"] * top) - 1 / (solids[1]["young"] * bottom)
    falling = 1 / (lot.size * lot.spread(300, 600))
    rising, length = falling * lot.spread(1, 4), lot.spread(0.4, 3) / falling
    strength = math.sqrt(2 * lot.toughness / stretching / (falling**-2 + rising**-2))
    stiffness = rising**2 / stretching
    glue = {"law": "bilinear", "fracture_energy": lot.toughness, "normal_strength": strength,
            "shear_strength": strength, "normal_stiffness": stiffness,
            "tangential_stiffness": stiffness}
    parts = {
        "upper": (solids[0], outline((0, 0), (length, 0, "grip"), (length, top, "back"), (0, top))),
        "lower": (solids[1], outline(
            (0, bottom, "back"), (length, bottom, "wall"), (length, 0), (0, 0))),
    }
    force = strength * bond_strength(rising, falling, length)
    conditions = [{"edge": "back", "uy": 0}, {"edge": "wall", "ux": 0},
                  {"edge": "grip", "tx": force / top}]
    return assemble(lot, parts, glue, conditions, lot.uniform(1.1, 2)), limit_error


FAMILIES = [mixed_mode_arms, unlike_arms, interface_crack, arc_crack, glued_core, slanted_zones,
            orthotropic_zones, unlike_zones, unlike_sheets]
