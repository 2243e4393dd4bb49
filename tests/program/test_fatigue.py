"""Lives by Paris' law, against its integral over closed forms for the release rate."""
import math

from models import PLANE_MODULUS, Models, cracked_plate
from program import EXAMPLES, read_rows, settings

# Under this stress, G / Gc = a / 4 for a crack of half length a.
STRESS = math.sqrt(0.1 * PLANE_MODULUS / (4 * math.pi))
PARIS = {"coefficient": 1e-4, "exponent": 3}


def life_of(share, start, end):
    """With a range of G / Gc = share a / 4."""
    return (4 / share)**3 / 1e-4 * (start**-2 - end**-2) / 2


class Fatigue(Models):
    def plate(self, stress, fatigue, **solve):
        return cracked_plate(
            {"seam": [[-6, 0], [6, 0]]}, stress, solve={"steps": 1, "cycles": 1e9, **solve},
            adhesives={"glue": {"law": "brittle", "fracture_energy": 0.1, "fatigue": fatigue}},
            interfaces={"joint": {"between": ["seam", "seam"], "adhesive": "glue",
                                  "initial_damage": "abs(x) < 1"}})

    def test_the_life_of_griffiths_crack(self):
        """G / Gc = a / 4, so da / dN = C ((1 - R^2) a / 4)^3 from a = 1 to 4."""
        for ratio in (0, 0.5):
            self.last(self.plate(STRESS, PARIS, load_ratio=ratio))
            self.assert_near(self.summary()["life"], life_of(1 - ratio**2, 1, 4), 6e-3)
            self.assertLess(self.summary()["steps"], 300)

    def test_a_crack_rests_below_the_threshold(self):
        end = self.last(self.plate(10, {"coefficient": 1e-4, "exponent": 3, "threshold": 0.005}))
        self.assert_close([end["joint.debonded"], end["cycles"] / 1e9], [2, 1], 2e-3)
        self.assertIsNone(self.summary()["life"])

    def test_mixed_mode_bending_follows_paris_law_at_its_own_rates(self):
        history = self.solve(EXAMPLES / "mmb.yaml", *settings(
            "adhesives.resin.fatigue={coefficient: 0.1, exponent: 5}",
            "conditions[0].displacement=1.1", "solve={steps: 1, cycles: 1e5, tolerance: 0.003}"))
        rates = [0.1 * ((one + two) / (0.212 + 0.562 * (two / (one + two))**2.1))**5
                 for one, two in zip(history["joint.g1"][1:], history["joint.g2"][1:])]
        lengths = history["joint.debonded"][1:]
        self.assertGreater(lengths[-1], 5)
        self.assert_near(sum((b - a) * (1 / r - 1 / s) / math.log(s / r)
                             for a, b, r, s in zip(lengths, lengths[1:], rates, rates[1:])),
                         1e5, 0.02)

    def with_second_load(self, cycled, second, **keys):
        loads = [{"edge": edge, "ty": sign * share * STRESS, **more}
                 for share, more in ((cycled, {}), (second, keys))
                 for edge, sign in (("bottom", -1), ("top", 1))]
        return self.run_case(self.plate(STRESS, PARIS, load_ratio=0.2),
                             "--set", f"conditions={loads}")

    def test_a_steady_load_stays_at_both_ends_of_a_cycle(self):
        """The cycled load may also relieve the crack, which then breaks at the least load."""
        for cycled, steady, ends in ((0.6, 0.4, (1, 0.52)), (-0.5, 1.1, (1, 0.6))):
            self.assertEqual(self.with_second_load(cycled, steady, steady="yes").stderr, "")
            self.assert_near(self.summary()["life"], life_of(1 - ends[1]**2, 1, 4), 6e-3)

    def test_a_constant_load_that_is_cycled_earns_a_warning(self):
        self.assertIn("make it steady", self.with_second_load(0.6, 0.4, history=[[0, 1]]).stderr)
        self.assert_near(self.summary()["life"], life_of(0.96, 1, 4), 6e-3)

    def test_cracks_that_join_grow_on(self):
        """The ligament goes almost at once, and leaves a crack of half length 1."""
        self.run_case(self.plate(STRESS, PARIS, tolerance=0.003), "--set",
                      "interfaces.joint.initial_damage=(abs(x) < 1) * (abs(x) > 0.002)")
        self.assert_near(self.summary()["life"], life_of(1, 1, 4), 6e-3)

    def test_a_slow_tip_keeps_growing_on_each_new_mesh(self):
        """Without a threshold, Paris' law lets no tip rest."""
        self.run_case(self.plate(STRESS, PARIS, tolerance=0.01), "--set",
                      "interfaces.joint.initial_damage=(abs(x + 1.6) < 1.3) + (abs(x - 1) < 0.7)")
        places = [row["x"] for row in read_rows(self.out / "tips.csv")
                  if float(row["time"]) > 1 and 0 < float(row["g1"]) < 0.045]
        self.assertGreater(self.summary()["counts"]["meshes"], 3)
        self.assertEqual(len(set(places)), len(places))
