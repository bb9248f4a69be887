"""The protocol of the paper's section 6."""

import contextlib
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from jsspmo._support.files import PathLike, as_path, write_atomically
from jsspmo._support.text import counted
from jsspmo.experiments._folder import check_outputs, claimed, saved_definition
from jsspmo.experiments._latex import as_latex
from jsspmo.experiments._paper_tables import ANNEALERS, paper_tables, time_table
from jsspmo.experiments._progress import Status, Stopwatch, overhead, overhead_note
from jsspmo.experiments._report import Report, failure_notes
from jsspmo.experiments._runner import Experiment, Pictures, Tuner, kind_of, meter_for, open_pool
from jsspmo.experiments._spec import INSTANCE_SETS, read_spec
from jsspmo.experiments._tables import as_markdown, as_text


class Protocol(NamedTuple):
    runs: int
    starts: int
    suffix: str = ""  # of its folders and files, so that both protocols can share one folder
    tuning_evaluations: int | None = None
    instances: tuple[str, ...] = INSTANCE_SETS["paper70"]
    algorithms: tuple[str, ...] = ANNEALERS
    rivals: tuple[str, ...] = ("spea", "cmoea", "mopso", "momarla", "dispatching")  # of Table 9
    rival_evaluations: int = 20_000
    has_published_amosa: bool = True


FULL = Protocol(runs=30, starts=30)
# It tunes with two trials.
QUICK = Protocol(2, 1, suffix="-quick", tuning_evaluations=68_400, rival_evaluations=400)
_PARTS = "three-objectives", "two-objectives", "stand-ins"
_ON_PYMOO = "spea", "mopso"
_RIVALS_ON_58 = "imoead", "dispatching"  # apart, so that they move no bounds of Tables 4 to 7


def reproduce(
    out: PathLike,
    *,
    quick: bool = False,
    amosa: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Status], object] | None = None,
    pictures: Pictures = True,
) -> Report:
    """Runs the paper's protocol, and sets its tables beside ours. A second call resumes.

    The report's rows are those of the three-objective runs. Its failures and overhead cover all.

    Args:
        out: The runs and the tables go into this folder.
        quick: If it is true, a small part of the protocol stands in for the whole.
        amosa: If it is false, the slowest algorithm is left for a later call.
        workers: So many processes make the runs, by default one for each core.
        scheduler: The runs go to the Dask scheduler at this address instead.
        progress: It is called with a `Status` at the start and after each run.
        pictures: It is their format: "png", as for true, "pdf" or "svg". If it is false, the time
            that drawing takes is saved.

    Raises:
        InputError: An argument is wrong, or the folder is in use or cannot be written.
    """
    protocol, folder, watch = QUICK if quick else FULL, as_path(out), Stopwatch()
    kind = kind_of(pictures)
    if not amosa:
        protocol = protocol._replace(algorithms=("cmosa", "cmota"))
    if not find_spec("pymoo"):
        protocol = protocol._replace(rivals=tuple(r for r in protocol.rivals if r not in _ON_PYMOO))
    saved = (saved_definition(folder / (part + protocol.suffix), "amosa") for part in _PARTS)
    if any(one and "variant" not in one for one in saved):
        protocol = protocol._replace(has_published_amosa=False)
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
        for algorithm in dict.fromkeys((*protocol.algorithms, *protocol.rivals, *_RIVALS_ON_58)):
            for experiment in experiments:
                experiment.run(algorithm, [algorithm], pool, meter)
        return _report(folder, protocol, kind, experiments)


def _table_files(folder: Path, protocol: Protocol) -> list[Path]:
    return [folder / f"tables{protocol.suffix}.{kind}" for kind in ("md", "tex")]


def _report(
    folder: Path, protocol: Protocol, pictures: str | None, parts: list[Experiment]
) -> Report:
    reports = [part.report(pictures) for part in parts]
    markdown, latex = _table_files(folder, protocol)
    timings = [timing for part in parts for timing in part.folder.timings]
    tables = [*paper_tables(*(part.analysis for part in parts)), time_table(timings)]
    notes = [*_method(protocol), *overhead_note(timings)]
    for part, report in zip(parts, reports, strict=True):
        notes += part.folder.notes + failure_notes(part.analysis, report.failures)
    write_atomically(markdown, as_markdown(tables, notes))
    write_atomically(latex, as_latex(tables, notes))
    text = as_text(tables, [*notes, f"These tables are in {markdown}"])
    first, failures = reports[0], [row for report in reports for row in report.failures]
    return Report(folder, first.runs, first.instances, failures, overhead(timings), text)


def _specs(protocol: Protocol) -> dict[str, dict[str, Any]]:
    annealers = [
        {"name": name, "variant": "published", "starts": protocol.starts}
        for name in protocol.algorithms
    ]
    if "amosa" in protocol.algorithms and not protocol.has_published_amosa:
        del annealers[-1]["variant"]
    budget = {"max_evaluations": protocol.rival_evaluations}
    shared: dict[str, Any] = {"runs": protocol.runs, "tune_once": True}
    three = {"instances": protocol.instances, "algorithms": annealers}
    two = {
        "instances": [name for name in INSTANCE_SETS["paper15"] if name in protocol.instances],
        "algorithms": annealers + [{"name": name, **budget} for name in protocol.rivals],
        "objectives": ["makespan", "total_tardiness"],
    }
    stand_ins = {
        "instances": [name for name in INSTANCE_SETS["paper58"] if name in protocol.instances],
        "algorithms": [{"name": name, **budget} for name in _RIVALS_ON_58],
    }
    return dict(zip(_PARTS, (shared | three, shared | two, shared | stand_ins), strict=True))


def _method(protocol: Protocol) -> list[str]:
    notes = [
        f"Our figures are from {protocol.runs} runs of {counted(protocol.starts, 'start')} on each"
        " instance, tuned once for each, with the published variants."
    ]
    if "amosa" in protocol.algorithms and not protocol.has_published_amosa:
        notes.append(
            "AMOSA is the exception: this folder was begun with its standard variant, so all its"
            " runs here are of that. For the published one, give another folder."
        )
    notes.append(
        f"The rivals of Tables 8 and 9 get {protocol.rival_evaluations:,} evaluations a run. A"
        " stand-in is built from the little that is known of an algorithm, and is not that one."
    )
    if "spea" not in protocol.rivals:
        notes.append(
            "SPEA and the stand-in for MOPSO are left out of Table 9: they need the pymoo extra."
        )
    if protocol.suffix != FULL.suffix:
        notes.append(
            f"The paper made {FULL.runs} runs of {FULL.starts} starts and tuned for longer, so this"
            " shows that the command works, and none of our figures here can be held against the"
            " paper's."
        )
    return notes
