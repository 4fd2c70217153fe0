"""What atest adds to a model's own time, and how a run grows with its budget."""
from bench_models import microseconds
from runs_of_atest import Run, Task, example, print_head, print_row, run


# At half throttle AT1 and AT2 cannot be violated, so a run does not end early.
HALF_THROTTLE = ("--range", "throttle=0:50")


def whole_budget(task: Task, budget: int, *options: object) -> Run:
    result = run("gen", task, "--budget", budget, *options)
    if result.simulations < budget:
        raise SystemExit(f"{task.spec} needed only {result.simulations} of {budget} simulations")
    return result


def at_random(task: Task, budget: int, *options: object) -> Run:
    """The quickest of three, as the others were disturbed."""
    return min((whole_budget(task, budget, "--strategy", "random", *options) for _ in range(3)),
               key=lambda result: result.seconds)


def cost(result: Run) -> str:
    return f"{result.seconds:.2f} s, {result.megabytes:.0f} MB"


def main() -> None:
    print_head("`gen`, whole runs", ["Measured"])
    task = example("transmission", "AT1")
    result = at_random(task, 10_000)
    alone = result.simulations * microseconds(task.spec, task.model, 1)[1] / 1e6
    print_row("`random` on the transmission, AT1, 10,000 simulations, against a bare loop",
              f"{result.seconds / alone:.2f} × {alone:.2f} s")

    # With inputs this small S2 cannot be violated, so the run does not end early.
    s2 = example("paper", model="s2")
    narrow = ("--horizon", 39, "--range", "b=-3:3")
    short, long = at_random(s2, 100_000, *narrow), at_random(s2, 1_000_000, *narrow)
    print_row("`random` on S2, 40 samples a simulation",
              f"{short.simulations / short.seconds:,.0f} a second")
    print_row("The same, 100,000 and 1,000,000 simulations", f"{cost(short)}; {cost(long)}")

    few, many = (whole_budget(example("paper", model="s1"), budget) for budget in (1000, 10_000))
    print_row("`adaptive` on S1, 1,000 and 10,000 simulations", f"{cost(few)}; {cost(many)}")
    print_row("`adaptive` on the transmission, ten requirements, half throttle, 12,000 simulations",
              cost(whole_budget(example("transmission"), 12_000, *HALF_THROTTLE)))


if __name__ == "__main__":
    main()
