"""Simulations to a result, for every strategy: the paper's experiments, ARCH-COMP, and planted faults."""
import argparse
import os
from collections.abc import Sequence
from statistics import geometric_mean, mean, median

from runs_of_atest import BUILD, SOURCE, Run, Task, example, over_seeds, print_head, print_row

ELEVATOR = example("elevator", "settles")
ARCH = {"transmission": "AT1 AT2 AT51 AT52 AT53 AT54 AT6a AT6b AT6c AT6abc",
        "cars": "CC1 CC2 CC3 CC4 CC5 CCx", "condenser": "SC"}


def spread(values: Sequence[float]) -> str:
    return f"{median(values):g} ({min(values):g}–{max(values):g})"


def to_violation(runs: Sequence[Run], budget: int) -> list[int]:
    return [run.first_violation or budget for run in runs]


def overhead(runs: Sequence[Run]) -> float:
    return 1000 * sum(run.seconds - run.model_seconds for run in runs) / sum(run.simulations for run in runs)


def print_effort(columns: Sequence[Sequence[Run]]) -> None:
    print_row("Model steps a run, mean", *(f"{mean(run.steps for run in runs):,.0f}" for runs in columns))
    print_row("Seconds a run, mean", *(f"{mean(run.seconds for run in runs):.2f}" for runs in columns))
    print_row("Milliseconds a simulation outside the model", *(f"{overhead(runs):.2f}" for runs in columns))
    print_row("Peak MB", *(f"{max(run.megabytes for run in runs):.0f}" for runs in columns))


def paper(seeds: range, strategies: Sequence[str]) -> None:
    def to_all_transitions(run: Run) -> int:
        done = [int(point["simulation"]) for point in run.progress if point["covered"]["transition"] == 15]
        return min(done, default=12000)

    print_head("Simulations: median (range)", strategies)
    print_row("S2, all 15 transitions", *(
        spread([to_all_transitions(run) for run in over_seeds(
            seeds, "gen", example("paper", model="s2"), "--strategy", strategy, "--budget", 12000)])
        for strategy in strategies))
    print_row("Elevator, first violation of `settles`", *(
        spread(to_violation(over_seeds(
            seeds, "falsify", ELEVATOR, "--strategy", strategy, "--budget", 12000), 12000))
        for strategy in strategies))


def budgets(seeds: range, strategies: Sequence[str]) -> None:
    """No strategy looks at its budget, so one long run holds all the shorter ones."""
    settings = {strategy: ["--strategy", strategy] for strategy in strategies}
    if "random" in strategies:
        settings["random, each sample"] = ["--strategy", "random", "--fresh-samples"]
    # `adaptive` has little left to find by then, and is the slowest.
    limits = [1000 if name == "adaptive" else 12000 for name in settings]
    results = [over_seeds(seeds, "gen", ELEVATOR, "--budget", limit, *options)
               for limit, options in zip(limits, settings.values())]
    print_head("Elevator, locations of 241: median (range)", list(settings))
    for budget in (100, 500, 1000, 5000, 12000):
        print_row(f"after {budget:,} simulations",
                  *(spread([run.covered("location", budget) for run in runs]) if budget <= limit else ""
                    for limit, runs in zip(limits, results)))
    print_effort(results)


def criteria(seeds: range, _: Sequence[str]) -> None:
    print_head("Elevator, one criterion alone: median (range)", ["adaptive"])
    for criterion, budget in (("location", 100), ("transition", 1000)):
        runs = over_seeds(seeds, "gen", ELEVATOR, "--criterion", criterion, "--budget", budget)
        print_row(f"{criterion}s after {budget:,}", spread([run.covered(criterion, budget) for run in runs]))


def swarms(seeds: range, _: Sequence[str]) -> None:
    sizes = (2, 20, 100)
    counts = (1, 30)
    print_head("Elevator, `paper`, locations after 1,000", [f"{count} iterations" for count in counts])
    for size in sizes:
        print_row(f"{size} particles", *(
            spread([run.covered("location", 1000) for run in over_seeds(
                seeds, "gen", ELEVATOR, "--strategy", "paper", "--budget", 1000,
                "--swarm-size", size, "--iterations", iterations)]) for iterations in counts))


def falsification(title: str, tasks: dict[str, Task], budget: int, seeds: range,
                  strategies: Sequence[str]) -> None:
    print_head(f"{title}: mean simulations (runs that missed)", strategies)
    table = []
    for name, task in tasks.items():
        row = [over_seeds(seeds, "falsify", task, "--strategy", strategy, "--budget", budget,
                          "--criterion", "obligation") for strategy in strategies]
        misses = [sum(run.first_violation is None for run in runs) for runs in row]
        print_row(name, *(f"{mean(to_violation(runs, budget)):,.1f}" + (f" ({missed})" if missed else "")
                          for runs, missed in zip(row, misses)))
        table.append(row)
    columns = list(zip(*table))
    print_row("**Geometric mean**", *(
        f"**{geometric_mean(mean(to_violation(runs, budget)) for runs in column):.1f}**"
        for column in columns))
    print_row("Falsified on every seed", *(
        f"{sum(all(run.first_violation for run in runs) for runs in column)} of {len(tasks)}"
        for column in columns))
    print_effort([[run for runs in column for run in runs] for column in columns])


def arch(seeds: range, strategies: Sequence[str]) -> None:
    tasks = {name: example(model, name) for model, names in ARCH.items() for name in names.split()}
    falsification("ARCH-COMP", tasks, 1500, seeds, strategies)


def planted_tasks(folder: str) -> dict[str, Task]:
    return {spec.stem: Task(spec, BUILD / "tests/bench/plants" / f"{spec.stem}.so")
            for spec in sorted((SOURCE / "tests/bench/plants" / folder).glob("*.stl"))}


def planted(folder: str, seeds: range, strategies: Sequence[str]) -> None:
    if tasks := planted_tasks(folder):
        falsification(f"Planted faults, `{folder}`", tasks, 1000, seeds, strategies)


def plants(seeds: range, strategies: Sequence[str]) -> None:
    planted("firmware", seeds, strategies)
    planted("tuning", seeds, strategies)


def held_out(seeds: range, strategies: Sequence[str]) -> None:
    """A part of its own, so that tuning need not see it."""
    planted("held_out", seeds, strategies)


def main() -> None:
    parts = {part.__name__: part for part in (paper, budgets, criteria, swarms, arch, plants, held_out)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument("--strategies", nargs="+", default=["adaptive", "paper", "random", "pso"])
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--without", nargs="+", default=[], metavar="NAME",
                        help="methods and objectives of `adaptive` to switch off; a wrong name lists them")
    arguments = parser.parse_args()
    os.environ["ATEST_SEARCH_WITHOUT"] = ",".join(arguments.without)
    if arguments.without:
        print(f"`adaptive` runs without: {', '.join(arguments.without)}")
    for name in arguments.parts:
        parts[name](range(1, arguments.seeds + 1), arguments.strategies)


if __name__ == "__main__":
    main()
