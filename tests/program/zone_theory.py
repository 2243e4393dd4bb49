"""Failure loads that depend on the strength and the shape of a traction-separation law.

They share nothing with boundary elements. Tractions are over the strength, and separations over
toughness / strength. A law is a list of (separation, traction) that falls from (0, 1) to 0.
"""
import math

STRIPS = 64


def traction_and_slope(law, separation):
    for (start, high), (end, low) in zip(law, law[1:]):
        if separation < end:
            slope = (low - high) / (end - start)
            return high + slope * (separation - start), slope
    return 0, 0


def solve_linear(rows):
    """Gauss-Jordan elimination with pivoting. Each row ends with its right side."""
    for k in range(len(rows)):
        rows[k:] = sorted(rows[k:], key=lambda row: -abs(row[k]))
        pivot = [entry / rows[k][k] for entry in rows[k]]
        rows = [pivot if i == k else [a - row[k] * b for a, b in zip(row, pivot)]
                for i, row in enumerate(rows)]
    return [row[-1] for row in rows]


def dugdale_opening(at, edge):
    """At x = b cos(at), under a unit traction from b cos(edge) to the tips at b and the remote
    stress 2 edge / pi that keeps the stress there finite. In units of 4 b / (pi E')."""
    sines, sums = math.sin(at) + math.sin(edge), math.sin(at + edge)
    return (math.cos(edge) * math.log(abs(sines / (math.sin(at) - math.sin(edge))))
            - math.cos(at) * math.log(abs(sums / math.sin(at - edge))))


def stress_with_zone(law, ductility, zone, tractions):
    """On a crack of half length 1 with zones of that length. Each law is linear in pieces, so
    Newton's method ends once no strip changes its piece. It starts from `tractions`, and leaves its
    own there."""
    width = math.acos(1 / (1 + zone)) / STRIPS
    scale = 4 * (1 + zone) / (math.pi * ductility)
    compliance = []
    for i in range(STRIPS):
        sums = [scale * dugdale_opening((i + 0.5) * width, j * width) for j in range(STRIPS + 1)]
        compliance.append([b - a for a, b in zip(sums, sums[1:])])
    for _ in range(30):
        openings = [sum(c * t for c, t in zip(row, tractions)) for row in compliance]
        states = [traction_and_slope(law, opening) for opening in openings]
        if max(abs(state[0] - t) for state, t in zip(states, tractions)) < 1e-9:
            return 2 / math.pi * width * sum(tractions)
        tractions[:] = solve_linear([
            [(i == j) - slope * c for j, c in enumerate(compliance[i])] + [t - slope * openings[i]]
            for i, (t, slope) in enumerate(states)])
    raise ArithmeticError(f"no zone of length {zone}")


def greatest(function, low, high):
    """By golden sections."""
    share = (math.sqrt(5) - 1) / 2
    places = [high - share * (high - low), low + share * (high - low)]
    values = [function(place) for place in places]
    for _ in range(12):
        if values[0] < values[1]:
            low = places[0]
            places = [places[1], low + share * (high - low)]
            values = [values[1], function(places[1])]
        else:
            high = places[1]
            places = [high - share * (high - low), places[0]]
            values = [function(places[0]), values[0]]
    return max(values)


def crack_strength(law, ductility):
    """The remote stress that breaks a crack in a plane. `ductility` is E' G / (strength^2 a)."""
    zone, stress, tractions = ductility / 8, 0, [0.0] * STRIPS
    while (longer := stress_with_zone(law, ductility, 1.2 * zone, tractions)) > stress:
        zone, stress = 1.2 * zone, longer
    return greatest(lambda length: stress_with_zone(law, ductility, length, tractions),
                    zone / 1.2, 1.2 * zone)


def bond_strength(rising, falling, length):
    """Shear lag under a bilinear law, whose two slopes have those wave numbers. With a softened
    length s the slip is a cosh ahead of it and a cosine within it, which gives the force."""
    def force(s):
        return (math.tanh(rising * (length - s)) * math.cos(falling * s) / rising
                + math.sin(falling * s) / falling)
    return greatest(force, 0, min(length, math.pi / 2 / falling))
