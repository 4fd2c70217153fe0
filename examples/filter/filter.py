"""The circuit of filter.cir, simulated by ngspice one whole signal at a time."""
import shutil
import subprocess
import tempfile
from pathlib import Path

CIRCUIT = Path(__file__).with_name("filter.cir")

Signals = dict[str, list[float]]


def staircase(period: float, samples: list[float]) -> str:
    """A source that takes each sample's value at its time and holds it."""
    corners = [f"{k * period} {value} {(k + 0.999) * period} {value}" for k, value in enumerate(samples)]
    return "PWL(" + "\n+ ".join(corners) + ")"


def netlist(period: float, parameters: dict[str, float], inputs: Signals) -> str:
    # One period more than needed, as ngspice cannot simulate a single sample.
    end = period * len(inputs["supply"])
    return f"""{CIRCUIT.read_text()}
.param capacitance={parameters["capacitance"]}
Vsupply supply 0 {staircase(period, inputs["supply"])}
Iload rail 0 {staircase(period, inputs["load"])}
.control
tran {period} {end} 0 {period / 20}
linearize v(rail)
wrdata rail.txt v(rail)
quit
.endc
.end
"""


class Model:
    inputs = {"supply": (9, 16), "load": (0, 0.3)}
    outputs = ["rail"]
    parameters = {"capacitance": 100e-6}

    def __init__(self) -> None:
        if shutil.which("ngspice") is None:
            raise RuntimeError("this example needs ngspice; on Debian, install the package of that name")

    def simulate(self, period: float, parameters: dict[str, float], inputs: Signals) -> Signals:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "run.cir").write_text(netlist(period, parameters, inputs))
            subprocess.run(["ngspice", "--no-spiceinit", "--batch", "run.cir"], cwd=folder, check=True)
            rows = Path(folder, "rail.txt").read_text().splitlines()
        return {"rail": [float(row.split()[1]) for row in rows[:len(inputs["supply"])]]}
