"""An experiment's figures, as tidy rows."""

import importlib
import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from statistics import fmean, stdev
from typing import Any

from jsspmo._support.numbers import Floats, plain_numbers
from jsspmo.experiments._comparison import MEASURES, SharedBounds, coverages, known, mean_of, union
from jsspmo.experiments._significance import Ranking, compare_pairs, fewest_pairs, friedman
from jsspmo.experiments._spec import Spec
from jsspmo.experiments._tasks import Key, Record

Row = dict[str, Any]

SCORES = ("points", *MEASURES)
AVERAGED = ("seconds", "evaluations", *SCORES)


def load_libraries() -> None:
    """Importing them takes longer than a small analysis."""
    for name in ("moocore", "scipy.spatial", "scipy.stats"):
        importlib.import_module(name)


class Analysis:
    """Scores every run against the others on its instance.

    Figures over instances use `algorithms`, those with any finished run, on `complete`, the
    instances where each of them has one: a mean must not reward a failure on a hard shop.
    """

    def __init__(self, spec: Spec, records: Mapping[Key, Record]) -> None:
        self.spec = spec
        self.runs: list[Row] = []
        self.instances: list[Row] = []
        self.coverage: list[Row] = []
        self.tests: list[Row] = []
        self.shared_bounds: dict[str, SharedBounds] = {}
        self.pooled: dict[str, dict[str, Floats]] = {}
        grouped: dict[str, dict[str, dict[int, Record]]] = defaultdict(lambda: defaultdict(dict))
        for key in sorted(records):
            grouped[key.instance][key.algorithm][key.run] = records[key]
        for instance in filter(grouped.__contains__, spec.instances):
            found = grouped[instance]
            self._add(instance, {name: found[name] for name in spec.algorithms if name in found})
        self.algorithms = [a for a in spec.algorithms if any(a in p for p in self.pooled.values())]
        self.complete = [i for i, p in self.pooled.items() if len(p) == len(self.algorithms)]
        self.pairs_instances = len(self.complete) >= fewest_pairs(len(self.algorithms))
        rows = self.instances if self.pairs_instances else self.runs
        self.overall_tests = self._tests("", self.on_complete(rows))
        self.rankings: dict[str, Ranking] = {
            name: friedman(_samples(self.on_complete(rows), name), MEASURES[name].higher_is_better)
            for name in (spec.metrics if self.complete and len(self.algorithms) > 1 else ())
        }

    def on_complete(self, rows: Iterable[Row]) -> list[Row]:
        complete = set(self.complete)
        return [row for row in rows if row["instance"] in complete]

    def _add(self, instance: str, found: Mapping[str, Mapping[int, Record]]) -> None:
        fronts = [record.front for runs in found.values() for record in runs.values()]
        shared = self.shared_bounds[instance] = SharedBounds(fronts)
        pooled = self.pooled[instance] = {}
        first_row = len(self.runs)
        for algorithm, runs in found.items():
            names = {"instance": instance, "algorithm": algorithm}
            is_overrun_by = self.spec.algorithms[algorithm].is_overrun_by
            rows = [
                {**names, "run": run, **_facts(record), **shared.score(record.front)}
                | {"over_budget": is_overrun_by(record.seconds, record.evaluations)}
                for run, record in runs.items()
            ]
            self.runs += rows
            pooled[algorithm] = union(record.front for record in runs.values())
            summary: Row = {**names, "runs": len(rows)}
            for name in AVERAGED:
                values = known(row[name] for row in rows)
                summary[name] = mean_of(values)
                summary[f"{name}_sd"] = stdev(values) if len(values) > 1 else None
            scores = shared.score(pooled[algorithm])
            self.instances.append(summary | {f"pooled_{name}": scores[name] for name in SCORES})
        self.coverage += [
            {"instance": instance, "a": a, "b": b, "coverage": share}
            for (a, b), share in coverages(pooled).items()
        ]
        self.tests += self._tests(instance, self.runs[first_row:])

    def _tests(self, instance: str, rows: list[Row]) -> list[Row]:
        """For each measure, every two algorithms."""
        return [
            {"instance": instance, "measure": name, **verdict._asdict()}
            for name in self.spec.metrics
            for verdict in compare_pairs(_samples(rows, name), MEASURES[name].higher_is_better)
        ]

    def ranks(self) -> list[Row]:
        return [
            {"measure": name, "algorithm": algorithm, "mean_rank": rank}
            | {"blocks": ranking.blocks, "p": ranking.p}
            for name, ranking in self.rankings.items()
            for algorithm, rank in ranking.mean_ranks.items()
        ]

    def bounds(self) -> list[Row]:
        rows = []
        for instance, shared in self.shared_bounds.items():
            corners = map(
                plain_numbers, (shared.lower, shared.upper, shared.reference_point.round(9))
            )
            rows += [
                {"instance": instance, "objective": name, "lower": low, "upper": high}
                | {"reference_point": point}
                for name, low, high, point in zip(self.spec.objectives, *corners, strict=True)
            ]
        return rows

    def reference_fronts(self) -> list[Row]:
        names = self.spec.objectives
        return [
            {"instance": instance, **dict(zip(names, plain_numbers(point), strict=True))}
            for instance, shared in self.shared_bounds.items()
            for point in shared.reference_front
        ]

    def mean_coverage(self) -> dict[tuple[str, str], float]:
        shares = defaultdict(list)
        for row in self.on_complete(self.coverage):
            shares[row["a"], row["b"]].append(row["coverage"])
        return {pair: fmean(values) for pair, values in shares.items()}


def _facts(record: Record) -> Row:
    return {name: value for name, value in record._asdict().items() if name != "front"}


def _samples(rows: list[Row], measure: str) -> dict[str, dict[Hashable, float]]:
    """For each algorithm, the known values by instance, and by run if the rows have one."""
    samples: dict[str, dict[Hashable, float]] = {row["algorithm"]: {} for row in rows}
    for row in rows:
        if not math.isnan(row[measure]):
            samples[row["algorithm"]][row["instance"], row.get("run")] = row[measure]
    return samples
