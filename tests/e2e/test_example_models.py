"""The example models against reference values; docs/examples.md says where these come from."""
import unittest

from harness import example_model
from library_model import pieces, simulate

ISOLATED, OFF, PASSIVE, STANDBY, ACTIVE = range(5)


class ModelCase(unittest.TestCase):
    def assert_near(self, values, expected, tolerance):
        self.assertEqual(len(values), len(expected))
        for value, reference in zip(values, expected):
            self.assertAlmostEqual(value, reference, delta=tolerance, msg=f"{values} against {expected}")

    def assert_table(self, trace, tolerances, rows):
        """A row is a time, then a value for each signal in `tolerances`."""
        for time, *values in rows:
            for (name, tolerance), value in zip(tolerances.items(), values):
                self.assertAlmostEqual(trace.at(name, time), value, delta=tolerance, msg=f"{name} at {time}")


class Paper(ModelCase):
    def test_s1(self):
        trace = simulate(example_model("paper", "s1"), 1, 0, a=4, b=-8)
        self.assertEqual((trace["c"], trace["d"]), ([4], [-2]))

    def test_s2_gives_the_outputs_of_the_papers_second_test(self):
        trace = simulate(example_model("paper", "s2"), 1, 2,
                         a=pieces((0, 4), (2, 2)), b=pieces((0, 2), (1, -8), (2, 2)))
        self.assertEqual((trace["c"], trace["d"]), ([10, 0, 6], [12, 22, 10]))


class Transmission(ModelCase):
    def drive(self, throttle, brake=0, period=0.01):
        return simulate(example_model("transmission"), period, 30, throttle=throttle, brake=brake)

    def test_full_throttle(self):
        trace = self.drive(100)
        self.assert_table(trace, {"speed": 1.5e-4, "rpm": 0.05, "gear": 0}, [
            (1, 20.4228, 2854.4331, 1), (2, 34.3359953, 3987.5541941, 1),
            (2.55, 41.1927950, 4613.9960628, 1), (2.56, 41.3104962, 4623.9776965, 2),
            (2.6, 42.4087744, 3799.9929423, 2), (3, 46.2455124, 3410.4950360, 2),
            (10, 90.4907, 4339.6917, 3), (20, 120.2132715, 3980.2194, 4), (30, 137.9801994, 4453.9684, 4)])
        self.assertEqual(trace.change_times("gear"), [2.56, 6.16, 12.32])

    def test_other_throttles(self):
        for throttle, speeds, peak in [
                (60, [96.1446578131, 113.6151537610], 3724.3459132871),
                (80, [113.5735298577, 131.3508079542], 4364.2807205408),
                (100, [120.2132714926, 137.9801993614], 4768.2771878621),
                (pieces((0, 60), (15, 100)), [100.5048286804, 124.8100605322], 4105.7127259886),
                (pieces((0, 100), (15, 60)), [115.7942439762, 126.6447684688], 4768.2771878621)]:
            trace = self.drive(throttle)
            self.assert_near([trace.at("speed", 20), trace.at("speed", 30)], speeds, 1e-4)
            self.assertAlmostEqual(max(trace["rpm"]), peak, delta=0.05)

    def test_braking_shifts_down(self):
        trace = self.drive(pieces((0, 50), (15, 0)), brake=325)
        self.assertEqual(trace.change_times("gear"), [1.84, 5.36, 13.52, 26.32])
        self.assert_table(trace, {"speed": 1e-3, "rpm": 0.05}, [(10, 53.4693, 2776.7201), (30, 26.4717, 600)])

    def test_any_period(self):
        self.assertEqual(self.drive(100, period=0.5)["speed"], self.drive(100)["speed"][::50])
        for period in (0.004, 0.025):
            self.assertAlmostEqual(self.drive(100, period=period).at("speed", 20), 120.2133, delta=0.02)


class Cars(ModelCase):
    def chase(self, throttle, brake, period=0.01):
        return simulate(example_model("cars"), period, 100, throttle=throttle, brake=brake)

    @staticmethod
    def last_gaps(trace):
        return [y5 - y4 for y4, y5 in zip(trace["y4"], trace["y5"])]

    def test_nothing_moves_without_throttle(self):
        self.assertEqual(set(self.last_gaps(self.chase(0, 0))), {10})

    def test_full_throttle(self):
        # The reference took far shorter steps, and positions drift with the switching times.
        rows = [(5, -12.5, 8.31, 20, 30, 40), (10, -50, -13.38, 13.25, 29.87, 40),
                (20, -200, -131.75, -73.51, -25.26, 12.98), (50, -1250, -1086.89, -933.77, -790.66, -657.54),
                (100, -5000, -4678.77, -4367.54, -4066.32, -3775.09)]
        for period in (0.01, 0.0025, 5):
            self.assert_table(self.chase(1, 0, period),
                              {"y1": 1e-6, "y2": 0.2, "y3": 0.3, "y4": 0.4, "y5": 0.5}, rows)

    def test_robustness_of_cc1(self):
        for throttle, brake, published in [
                (pieces((0, 0.5), (50, 1)), pieces((0, 0), (50, 1)), -44.125),
                (pieces((0, 0.625), (33.33, 1)), pieces((0, 0), (33.33, 1)), -50.633),
                (pieces((0, 0), (33.33, 1), (83.33, 0.625)), pieces((0, 0.75), (33.33, 0), (83.33, 1)),
                 -126.665)]:
            gaps = self.last_gaps(self.chase(throttle, brake))
            self.assertAlmostEqual(40 - max(gaps), published, delta=0.5)

    def test_robustness_of_cc2(self):
        gaps = self.last_gaps(self.chase(pieces((0, 0), (50, 0.5)), pieces((0, 1), (50, 0))))
        self.assertEqual(min(max(gaps[k:k + 3001]) for k in range(0, 7001, 10)) - 15, -5)


class Condenser(ModelCase):
    def condense(self, steam, period=0.01):
        return simulate(example_model("condenser"), period, 35, Fs=steam)

    def robustness(self, steam):
        return min(min(p - 87, 87.5 - p) for p in self.condense(steam).during("pressure", 30, 35))

    def test_nominal_steam_flow(self):
        for period in (0.01, 0.004, 1):
            trace = self.condense(4, period)
            self.assert_table(trace, {"T": 1e-3, "Fcw": 0.01, "Q": 0.5, "pressure": 2e-3}, [
                (0, 80, 107.8881, 9062.600, 90), (5, 79.4004, 107.5400, 8823.075, 86.4903),
                (10, 79.3626, 110.5794, 9037.903, 87.3050), (35, 79.3465, 111.6435, 9071.662, 87.2933)])

    def test_constant_flows_pass(self):
        margins = [self.robustness(steam) for steam in (3.99, 4, 4.01)]
        self.assert_near(margins, [0.2413, 0.2063, 0.1713], 1e-4)

    def test_a_square_wave_just_violates(self):
        bits = ("00001111111000000111111000000111111000000111111000"
                "00011111110000001111110000001111110000001111111100")
        steam = pieces(*[(0.35 * k, 4.01 if bit == "1" else 3.99) for k, bit in enumerate(bits)])
        self.assertAlmostEqual(self.robustness(steam), -0.0020, delta=1e-4)


class Elevator(ModelCase):
    def step(self, height, period=0.01, horizon=5, **parameters):
        return simulate(example_model("elevator"), period, horizon, cmd=pieces((0, 0), (1, height)),
                        **parameters)

    def assert_response(self, trace, expected):
        self.assert_near([trace.at("pos", time) for time in (1.1, 1.2, 1.5, 2, 3, 5)], expected, 1e-3)

    @staticmethod
    def modes(trace, time):
        return [trace.at(f"mode_{name}", time) for name in ("lo", "ro", "li", "ri")]

    def test_steps_are_followed_at_any_period(self):
        for period in (0.01, 0.1, 0.002):
            self.assert_response(self.step(1, period), [0.162, 0.551, 1.252, 0.931, 1.000, 1.006])
        trace = self.step(3)
        self.assert_response(trace, [0.485, 1.643, 3.735, 2.801, 3.002, 3.017])
        self.assertEqual(trace["pos"], trace["pos_right"])
        self.assertEqual(self.modes(trace, 5), [ACTIVE, ACTIVE, STANDBY, STANDBY])

    def test_the_inner_actuators_take_over_from_a_failed_circuit(self):
        trace = self.step(1, circuit1_fails_at=0.5)
        self.assert_response(trace, [0.007, 0.048, 0.375, 0.977, 1.044, 1.003])
        self.assertEqual(self.modes(trace, 0.52), [ACTIVE, ACTIVE, STANDBY, STANDBY])
        self.assertEqual(self.modes(trace, 0.53), [OFF, STANDBY, ACTIVE, ACTIVE])

    def test_a_large_step_isolates_every_actuator(self):
        trace = self.step(5)
        self.assert_response(trace, [0.807, 2.724, -0.593, 0.046, 0, 0])
        self.assertEqual(trace.change_times("mode_lo"), [1.2])
        self.assertEqual(self.modes(trace, 1.2), [ISOLATED] * 4)
        self.assertNotIn(ISOLATED, self.modes(self.step(4.9), 5))

    def test_each_fault_switch_withdraws_its_actuators(self):
        for switch, modes in {"circuit2": [ACTIVE, ACTIVE, OFF, OFF],
                              "circuit3": [STANDBY, OFF, ACTIVE, ACTIVE],
                              "lo": [ISOLATED, STANDBY, ACTIVE, ACTIVE],
                              "ro": [STANDBY, ISOLATED, ACTIVE, ACTIVE],
                              "li": [ACTIVE, ACTIVE, ISOLATED, STANDBY],
                              "ri": [ACTIVE, ACTIVE, STANDBY, ISOLATED]}.items():
            self.assertEqual(self.modes(self.step(1, **{f"{switch}_fails_at": 0.5}), 5), modes, switch)

    def test_a_circuit_recovers_but_isolation_is_final(self):
        self.assertEqual(self.step(1, circuit1_fails_at=0.5, fault_duration=1).at("mode_lo", 5), STANDBY)
        self.assertEqual(self.step(1, lo_fails_at=0.5, fault_duration=1).at("mode_lo", 5), ISOLATED)

    def test_noise_follows_its_seed(self):
        first, again, other = (self.step(1, noise_seed=seed)["pos"] for seed in (1, 1, 2))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)
        self.assertAlmostEqual(first[-1], 1, delta=0.1)
