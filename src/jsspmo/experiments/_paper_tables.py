"""Tables 4 to 9 and 11 of the paper, with our figure beside each of its own."""

import itertools
import math
from collections.abc import Hashable, Mapping, Sequence
from statistics import fmean

from jsspmo import metrics
from jsspmo.experiments import _quoted
from jsspmo.experiments._analysis import Analysis
from jsspmo.experiments._comparison import MEASURES, REFERENCE_POINT
from jsspmo.experiments._progress import TUNING, Timing, overhead
from jsspmo.experiments._significance import LEVEL, Verdict, compare_pairs, format_p
from jsspmo.experiments._spec import INSTANCE_SETS
from jsspmo.experiments._tables import Table

Samples = dict[str, dict[Hashable, float]]  # by algorithm, then by instance

ANNEALERS = ("cmosa", "cmota", "amosa")
_LAYOUTS = {"mid": ",.2f", "spacing": ",.2f", "spread": ".3f", "hypervolume": ".3f", "igd": ",.2f"}
_COMPARABLE = (
    "Each figure is the mean, over the instances, for the front pooled over all runs. Only MID can"
    " be compared with the paper's. Spacing and Spread cannot: the authors' program subtracts MID"
    " where equations 2 and 4 have the mean distance. Hypervolume cannot: it scales each front by"
    " that front's own extremes, where ours share bounds. IGD cannot: the paper's reference fronts"
    " are not published, and ours are the union of these runs. Our tests are two-sided Wilcoxon"
    f" tests at {LEVEL}, paired by instance, with Holm's correction over the pairs of algorithms."
)
_OUR_AMOSA = (
    "The paper's AMOSA is a program of its own, whose settings it does not give. As in Table 4,"
    " only MID has the same meaning in both columns."
)
_TITLES = {
    "imoead": "IMOEA/D stand-in",
    **{name: f"{name.upper()} stand-in" for name in ("cmoea", "mopso", "momarla")},
    "dispatching": "Random dispatching",
}


def paper_tables(three: Analysis, two: Analysis, stand_ins: Analysis) -> list[Table]:
    """From the runs with three objectives and with two. Empty if an algorithm has no runs."""
    parts = three, two, stand_ins
    if not all(one.complete and one.algorithms == [*one.spec.algorithms] for one in parts):
        return []
    scores = _pooled_scores(three)
    verdicts = {
        (name, verdict.a, verdict.b): verdict
        for name, samples in scores.items()
        for verdict in compare_pairs(
            _testable(three, name, samples), MEASURES[name].higher_is_better
        )
    }
    against_amosa = {6: "cmosa", 7: "cmota"} if "amosa" in three.algorithms else {}
    return [
        _pair_table(4, "cmosa", "cmota", scores, verdicts, _COMPARABLE),
        _coverage_table(three),
        *(
            _pair_table(number, name, "amosa", scores, verdicts, _OUR_AMOSA)
            for number, name in against_amosa.items()
        ),
        _mid_table(
            scores["mid"] | _column(stand_ins, "pooled_mid"),
            [name for name in _among(three, "paper58") if name in stand_ins.complete],
        ),
        *_hypervolume_tables(two),
        _seconds_table({"paper70": three, "paper58": three, "paper15": two}),
        _ranking_table(scores),
    ]


def _among(analysis: Analysis, instance_set: str) -> list[str]:
    return [name for name in INSTANCE_SETS[instance_set] if name in analysis.complete]


def _column(analysis: Analysis, name: str) -> Samples:
    samples: Samples = {algorithm: {} for algorithm in analysis.algorithms}
    for row in analysis.on_complete(analysis.instances):
        samples[row["algorithm"]][row["instance"]] = row[name]
    return samples


def _pooled_scores(analysis: Analysis) -> dict[str, Samples]:
    """In the shop's units, as in the paper, but for hypervolume."""
    scores = {name: _column(analysis, f"pooled_{name}") for name in _LAYOUTS}
    for instance in analysis.complete:
        reference = analysis.shared_bounds[instance].reference_front
        for algorithm, front in analysis.pooled[instance].items():
            scores["spacing"][algorithm][instance] = metrics.spacing(front)
            scores["spread"][algorithm][instance] = metrics.spread(front, reference)
            scores["igd"][algorithm][instance] = metrics.igd(front, reference)
    return scores


def _testable(analysis: Analysis, measure: str, samples: Samples) -> Samples:
    """Without the fronts that have too few points for it."""
    shared = _column(analysis, f"pooled_{measure}")
    return {
        algorithm: {key: own[key] for key in own if not math.isnan(shared[algorithm][key])}
        for algorithm, own in samples.items()
    }


def _pair_table(
    number: int,
    a: str,
    b: str,
    scores: Mapping[str, Samples],
    verdicts: Mapping[tuple[str, str, str], Verdict],
    note: str,
) -> Table:
    rows = []
    for name, layout in _LAYOUTS.items():
        row = [MEASURES[name].title]
        for one in (a, b):
            row += [format(fmean(scores[name][one].values()), layout)]
            row += [f"{_quoted.MEANS[name][one]:,.2f}"]
        verdict = verdicts[name, a, b]
        row += [f"{_in_favour_of(verdict.better)} (p {format_p(verdict.p_holm)})"]
        rows.append([*row, _in_favour_of(a if name in _quoted.SIGNIFICANT[a, b] else "")])
    header = ["Measure"]
    for heading in (a.upper(), b.upper(), "Significant"):
        header += [f"{heading}, ours", "Paper"]
    ours, theirs = ([fmean(scores["mid"][x].values()) for x in (a, b)], _quoted.MEANS["mid"])
    gaps = (
        f"Our MID differs from the paper's by {ours[0] / theirs[a] - 1:+.2%} for {a.upper()} and"
        f" {ours[1] / theirs[b] - 1:+.2%} for {b.upper()}."
    )
    title = f"Table {number}: {a.upper()} and {b.upper()} on {len(scores['mid'][a])} instances"
    return Table(title, header, rows, f"{gaps} {note}")


def _in_favour_of(algorithm: str) -> str:
    return f"Yes, for {algorithm.upper()}" if algorithm else "No"


def _coverage_table(analysis: Analysis) -> Table:
    shares, rows = analysis.mean_coverage(), []
    couples = itertools.combinations(analysis.algorithms, 2)
    for pair in (pair for a, b in couples for pair in ((a, b), (b, a))):
        quoted = f"{_quoted.COVERAGE[pair]:.3f}" if pair in _quoted.COVERAGE else "not given"
        rows.append([f"C({', '.join(pair).upper()})", f"{shares[pair]:.3f}", quoted])
    note = "The mean share of the second's pooled front that the first's dominates or equals."
    return Table("Table 5: coverage", ["", "Ours", "Paper"], rows, note)


def _mid_table(mids: Samples, instances: Sequence[str]) -> Table:
    rows = []
    for algorithm, quoted in _quoted.MID_ON_58.items():
        ours = fmean(mids[algorithm][name] for name in instances)
        figures = f"{ours:,.2f}", f"{quoted:,.2f}", f"{ours / quoted - 1:+.2%}"
        rows.append([_TITLES.get(algorithm, algorithm.upper()), *figures])
    at_random = fmean(mids["dispatching"][name] for name in instances)
    rows.append([_TITLES["dispatching"], f"{at_random:,.2f}", "", ""])
    note = (
        "The paper quotes IMOEA/D from its authors, so its row sets two algorithms side by side."
        " Its tests against IMOEA/D cannot be repeated: it gives no figures for single instances."
    )
    title = f"Table 8: pooled MID on {len(instances)} instances"
    return Table(title, ["Algorithm", "Ours", "Paper", "Difference"], rows, note)


def _hypervolume_tables(analysis: Analysis) -> list[Table]:
    volumes = _column(analysis, "pooled_hypervolume")
    for samples in volumes.values():
        samples["Mean"] = fmean(samples.values())
    names = [name for name in _quoted.HYPERVOLUMES if name in volumes["cmosa"]]
    ours = Table(
        "Table 9: our hypervolumes for makespan and total tardiness",
        ["Instance", *(_TITLES.get(one, one.upper()) for one in volumes)],
        [[name, *(f"{volumes[one][name]:.2f}" for one in volumes)] for name in names],
        "Of the pooled fronts, under the bounds of all runs on an instance, from the point"
        f" {REFERENCE_POINT}, so the most is {REFERENCE_POINT**2:.2f}.",
    )
    quoted = Table(
        "Table 9: the hypervolumes that the paper prints",
        ["Instance", *_quoted.HYPERVOLUME_COLUMNS],
        [[name, *_quoted.HYPERVOLUMES[name].split()] for name in names],
        "They cannot be compared with ours: the authors' program scales each front by its own"
        " extremes, and the first four columns are quoted from other papers, without their fronts.",
    )
    return [ours, quoted]


def _seconds_table(analyses: Mapping[str, Analysis]) -> Table:
    rows = []
    for instance_set, analysis in analyses.items():
        names, seconds = _among(analysis, instance_set), _column(analysis, "seconds")
        means = {
            one: fmean(seconds[one][name] for name in names) for one in seconds if one in ANNEALERS
        }
        for algorithm, mean in means.items():
            quoted, saved = _quoted.TIMES[instance_set][algorithm]
            saving = f"{1 - mean / means['amosa']:.1%}" if "amosa" in means else "not run"
            figures = f"{mean:.3f}", f"{quoted:.2f}", saving, f"{saved:g}%"
            rows.append([str(len(names)), algorithm.upper(), *figures])
    header = ["Instances", "Algorithm", "Seconds, ours", "Paper", "Saved on AMOSA, ours", "Paper"]
    note = (
        "The mean time of one run on one thread, without tuning; the last set of instances has"
        " two objectives. The paper's times are of other programs on a 2.3 GHz Xeon, so the"
        " columns compare implementations and machines, not algorithms."
    )
    return Table("Table 11: run times", header, rows, note, labels=2)


def _ranking_table(scores: Mapping[str, Samples]) -> Table:
    rows = []
    for name in ("mid", "igd"):
        means = {one: fmean(samples.values()) for one, samples in scores[name].items()}
        ours, theirs = (
            ", ".join(sorted(means, key=figures.__getitem__)).upper()
            for figures in (means, _quoted.MEANS[name])
        )
        rows.append([MEASURES[name].title, ours, theirs, "Yes" if ours == theirs else "No"])
    note = "By the means above, best first."
    return Table("Ranking", ["Measure", "Ours", "Paper", "Same"], rows, note, 4)


def time_table(timings: Sequence[Timing]) -> Table:
    lines = {
        "Tuning": [TUNING],
        "CMOSA": ["cmosa"],
        "CMOTA": ["cmota"],
        "Tuning, CMOSA and CMOTA": [TUNING, "cmosa", "cmota"],
        "AMOSA": ["amosa"],
        "Rivals": ["spea", *_TITLES],
        "Analysis": ["analysis"],
        "All": [timing.stage for timing in timings],
    }
    rows = []
    for title, stages in lines.items():
        if not (group := [timing for timing in timings if timing.stage in stages]):
            continue
        workers = "/".join(map(str, sorted({timing.workers for timing in group})))
        wall, own = sum(t.wall_seconds for t in group), sum(t.run_seconds for t in group)
        counts = f"{sum(timing.runs for timing in group):,}", workers
        share = "" if (extra := overhead(group)) is None else f"{extra:.1%}"
        rows.append([title, *counts, f"{wall / 60:,.1f}", f"{wall:,.1f}", f"{own:,.1f}", share])
    header = ["Stage", "Runs", "Workers", "Minutes", "Seconds", "Runs' own seconds", "Overhead"]
    note = (
        "Wall time when the runs were made, summed over the commands that made them. Overhead is"
        " the share by which wall time × workers exceeds the runs' own time, tuning apart."
    )
    return Table("Time for the whole protocol", header, rows, note)
