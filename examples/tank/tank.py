"""A leaking tank whose inflow is cut off above some level."""
import copy


class Model:
    inputs = ["valve"]
    outputs = ["level"]
    parameters = {"cutoff": 0.8}

    def reset(self, period: float, parameters: dict[str, float]) -> None:
        self.period = period
        self.cutoff = parameters["cutoff"]
        self.level = 0.0

    def step(self, inputs: dict[str, float]) -> dict[str, float]:
        """Gives the outputs of the present sample, and advances by one period."""
        outputs = {"level": self.level}
        inflow = 0.3 * inputs["valve"] if self.level < self.cutoff else 0.0
        self.level += self.period * (inflow - 0.1 * self.level)
        return outputs

    def clone(self) -> "Model":
        """Optional: with it, tests that begin alike share their first steps."""
        return copy.deepcopy(self)
