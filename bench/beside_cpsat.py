"""One 10 s front from `solve`, beside three 10 s runs of CP-SAT: one for each objective.

python -m bench.beside_cpsat [INSTANCE ...] [--plot FILE]
"""

import argparse

import numpy as np
from matplotlib.figure import Figure

import jsspmo
from bench.cpsat import minimise

NAMES = ["ft10", "la21", "ta01", "abz7", "ta31", "ta51"]
OBJECTIVES = ["makespan", "total_tardiness", "total_flow_time"]
PLOTTED_LIMITS = [0.1, 0.3, 1, 3]


def bests(solver, shop, seconds):
    return solver(shop, 1, time_limit=seconds, threads=2).front.min(axis=0)


def cpsat_traces(shop, seconds):
    """For each objective, rows of the time and the value of each solution."""
    traces = []
    for column, name in enumerate(OBJECTIVES, 1):
        rows = minimise(shop.jobs, shop.due_dates, shop.weights, name, seconds)["trace"]
        traces.append(np.array([[row[0], row[column]] for row in rows] or [[seconds, np.inf]]))
    return traces


def plot(shop, traces, ours, seconds, path):
    limits = [*PLOTTED_LIMITS, seconds]
    curves = {
        "solve: one run": [*(bests(jsspmo.solve, shop, limit) for limit in limits[:-1]), ours],
        "run_cmosa: one run": [bests(jsspmo.run_cmosa, shop, limit) for limit in limits],
    }
    figure = Figure(figsize=(11, 3.8), layout="constrained")
    for column, axes in enumerate(figure.subplots(1, 3)):
        for label, rows in curves.items():
            axes.plot(limits, np.array(rows)[:, column], marker="o", label=label)
        times, values = np.vstack([traces[column], [seconds, traces[column][-1, 1]]]).T
        axes.step(times, values, where="post", label="CP-SAT: a run for each objective")
        axes.set(xscale="log", xlim=(0.08, 1.2 * seconds), xlabel="seconds on two cores")
        axes.set_xticks(limits, [f"{limit:g}" for limit in limits])
        worst = max(*(rows[0][column] for rows in curves.values()), values[-1])
        axes.set_ylim(0.95 * min(ours[column], values[-1]), 1.15 * worst)
        axes.set_title(f"Best {OBJECTIVES[column].replace('_', ' ')} on {shop.name}")
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.savefig(path, dpi=100)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="*", default=NAMES, help="names or paths")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--plot", help="where to draw quality against time, for the fifth shop")
    options = parser.parse_args()
    print("| Shop | Operations | Makespan | CP-SAT | Tardiness | CP-SAT | Flow time | CP-SAT |")
    print("|---|" + "--:|" * 7)
    level = np.zeros(3, dtype=int)
    for index, shop in enumerate(map(jsspmo.load, options.instances), 1):
        ours = bests(jsspmo.solve, shop, options.seconds)
        traces = cpsat_traces(shop, options.seconds)
        theirs = [trace[:, 1].min() for trace in traces]
        level += ours <= theirs
        values = [sum(map(len, shop.jobs)), *np.column_stack([ours, theirs]).ravel()]
        print(
            "|", " | ".join([shop.name, *(f"{value:,.12g}" for value in values)]), "|", flush=True
        )
        if options.plot and index == min(5, len(options.instances)):
            plot(shop, traces, ours, options.seconds, options.plot)
    print(f"Level or ahead, of {index}:", dict(zip(OBJECTIVES, level.tolist(), strict=True)))


if __name__ == "__main__":
    main()
