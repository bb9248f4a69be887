"""The protocol of the paper's section 6."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from jsspmo._support.files import PathLike, as_path, write_atomically
from jsspmo.experiments._folder import check_outputs, claimed
from jsspmo.experiments._paper_tables import paper_tables, time_table
from jsspmo.experiments._progress import Status, Stopwatch, overhead, overhead_note
from jsspmo.experiments._report import Report, failure_notes
from jsspmo.experiments._runner import Experiment, Tuner, meter_for, open_pool
from jsspmo.experiments._spec import INSTANCE_SETS, read_spec
from jsspmo.experiments._tables import as_latex, as_markdown, as_text


class Protocol(NamedTuple):
    runs: int
    starts: int
    suffix: str = ""  # of its folders and files, so that both protocols can share one folder
    tuning_evaluations: int | None = None
    instances: tuple[str, ...] = INSTANCE_SETS["paper70"]
    algorithms: tuple[str, ...] = ("cmosa", "cmota", "amosa")


FULL = Protocol(runs=30, starts=30)
QUICK = Protocol(runs=2, starts=1, suffix="-quick", tuning_evaluations=68_400)  # two trials


def reproduce(
    out: PathLike,
    *,
    quick: bool = False,
    amosa: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Status], object] | None = None,
) -> Report:
    """Run the paper's protocol in the folder `out`, and set its tables beside ours.

    It resumes like `run_experiment`, and takes the same keywords. With `amosa=False` the slowest
    algorithm is left for a later call. The report's rows are those of the three-objective runs;
    its failures and overhead cover the two-objective runs too.
    """
    protocol, folder, watch = QUICK if quick else FULL, as_path(out), Stopwatch()
    if not amosa:
        protocol = protocol._replace(algorithms=("cmosa", "cmota"))
    tuner = Tuner(protocol.tuning_evaluations)
    with open_pool(workers, scheduler) as pool, contextlib.ExitStack() as held:
        experiments: list[Experiment] = []
        for name, spec in _specs(protocol).items():
            part = folder / (name + protocol.suffix)
            held.enter_context(claimed(part))
            if not experiments:
                check_outputs(_table_files(folder, protocol), part)
            experiments.append(Experiment(read_spec(spec), part, watch, tuner))
        meter = meter_for(experiments, progress)
        # One after the other, so that the wall time of each is measured rather than shared out.
        for algorithm in protocol.algorithms:
            for experiment in experiments:
                experiment.run(algorithm, [algorithm], pool, meter)
        return _report(folder, protocol, *experiments)


def _table_files(folder: Path, protocol: Protocol) -> list[Path]:
    return [folder / f"tables{protocol.suffix}.{kind}" for kind in ("md", "tex")]


def _report(folder: Path, protocol: Protocol, three: Experiment, two: Experiment) -> Report:
    first, second = three.report(), two.report()
    markdown, latex = _table_files(folder, protocol)
    timings = three.folder.timings + two.folder.timings
    tables = [*paper_tables(three.analysis, two.analysis), time_table(timings)]
    notes = [_method(protocol), *overhead_note(timings), *three.folder.notes, *two.folder.notes]
    notes += failure_notes(three.analysis, first.failures)
    notes += failure_notes(two.analysis, second.failures)
    write_atomically(markdown, as_markdown(tables, notes))
    write_atomically(latex, as_latex(tables, notes))
    text = as_text(tables, [*notes, f"These tables are in {markdown}"])
    failures = first.failures + second.failures
    return Report(folder, first.runs, first.instances, failures, overhead(timings), text)


def _specs(protocol: Protocol) -> dict[str, dict[str, Any]]:
    variants = {"cmosa": {"variant": "published"}, "cmota": {"variant": "published"}, "amosa": {}}
    shared = {
        "algorithms": [
            {"name": name, **variants[name], "starts": protocol.starts}
            for name in protocol.algorithms
        ],
        "runs": protocol.runs,
        "tune_once": True,
    }
    fifteen = [name for name in INSTANCE_SETS["paper15"] if name in protocol.instances]
    two = {"instances": fifteen, "objectives": ["makespan", "total_tardiness"]}
    return {
        "three-objectives": {**shared, "instances": protocol.instances},
        "two-objectives": {**shared, **two},
    }


def _method(protocol: Protocol) -> str:
    method = (
        f"Our figures are from {protocol.runs} runs of {protocol.starts}"
        f" start{'s' * (protocol.starts != 1)} on each instance, tuned once for each, with the"
        " published variant of CMOSA and CMOTA."
    )
    if protocol.suffix == FULL.suffix:
        return method
    return (
        f"{method} The paper made {FULL.runs} runs of {FULL.starts} starts and tuned for longer, so"
        " this shows that the command works, and none of our figures here can be held against the"
        " paper's."
    )
