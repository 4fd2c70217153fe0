"""Steps a .so model through its C interface, without atest."""
import ctypes
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_void_p


class Interface(ctypes.Structure):
    _fields_ = [("inputs", POINTER(c_char_p)),
                ("outputs", POINTER(c_char_p)),
                ("parameters", POINTER(c_char_p)),
                ("parameter_defaults", POINTER(c_double)),
                ("create", CFUNCTYPE(c_void_p, c_double, POINTER(c_double))),
                ("step", CFUNCTYPE(c_int, c_void_p, POINTER(c_double), POINTER(c_double))),
                ("clone", CFUNCTYPE(c_void_p, c_void_p)),
                ("destroy", CFUNCTYPE(None, c_void_p))]


def names(c_list):
    found = []
    while c_list and c_list[len(found)]:
        found.append(c_list[len(found)].decode())
    return found


def doubles(values):
    return (c_double * len(values))(*values)


def pieces(*changes):
    """An input that takes each value from its time on: pieces((0, 60), (15, 100))."""
    return lambda time: [value for start, value in changes if time >= start - 1e-9][-1]


class Trace(dict):
    """The samples of each input and output."""

    def __init__(self, period, signals):
        super().__init__({name: [] for name in signals})
        self.period = period

    def at(self, name, time):
        return self[name][round(time / self.period)]

    def during(self, name, start, end):
        return self[name][round(start / self.period):round(end / self.period) + 1]

    def change_times(self, name):
        values = self[name]
        return [round(k * self.period, 6) for k in range(1, len(values)) if values[k] != values[k - 1]]

    def as_csv(self):
        return "".join(",".join(map(str, row)) + "\n" for row in [self.keys(), *zip(*self.values())])


def simulate(path, period, horizon, **settings):
    """A setting is a parameter's value, or an input as a number or a function of time."""
    entry = ctypes.CDLL(str(path)).atest_model_v1
    entry.restype = POINTER(Interface)
    model = entry().contents
    inputs, outputs, parameters = names(model.inputs), names(model.outputs), names(model.parameters)
    assert set(settings) <= {*inputs, *parameters}, settings
    run = model.create(period, doubles([settings.get(name, model.parameter_defaults[i])
                                        for i, name in enumerate(parameters)]))
    trace = Trace(period, inputs + outputs)
    results = doubles([0] * len(outputs))
    for k in range(round(horizon / period) + 1):
        values = [settings[name](k * period) if callable(settings[name]) else settings[name]
                  for name in inputs]
        status = model.step(run, doubles(values), results)
        assert status == 0
        for name, value in zip(trace, [*values, *results]):
            trace[name].append(value)
    model.destroy(run)
    return trace
