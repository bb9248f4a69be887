"""An experiment's folder. Every version ever written must stay readable: docs/experiments.md."""

import contextlib
import json
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from jsspmo._support.files import PathLike, as_path, check_writable, write_atomically
from jsspmo._version import VERSION
from jsspmo.errors import InputError
from jsspmo.experiments._progress import Timing
from jsspmo.experiments._spec import Spec, file_stem
from jsspmo.experiments._tasks import Finished, Key, Record, all_keys, seed_of
from jsspmo.experiments._traces import Trace, read_trace, trace_text
from jsspmo.formats import stored_shop
from jsspmo.formats.cells.sheet import Sheet
from jsspmo.formats.recognition import may_hold_a_shop
from jsspmo.model.first_release import with_release_left_out
from jsspmo.model.instance import fingerprint, with_finished_work
from jsspmo.model.rules.finished import FinishedWork
from jsspmo.solvers.paper.tuning import Cooling

FORMAT_VERSION = 1
_MANIFEST = "experiment.json"


@contextlib.contextmanager
def claimed(path: PathLike) -> Iterator[None]:
    """Makes the folder, and keeps other commands out of it where the system has locks."""
    try:
        (as_path(path) / "runs").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        is_file = isinstance(error, FileExistsError | NotADirectoryError)
        reason = "a file is in the way; give a folder" if is_file else error.strerror or error
        raise InputError(f"cannot write to {path}: {reason}") from None
    with contextlib.ExitStack() as held:
        if sys.platform != "win32":
            import fcntl

            try:
                handle = os.open(as_path(path), os.O_RDONLY)
                held.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(
                    f"another experiment is running in {path}: wait for it, or give another folder"
                ) from None
            except OSError:  # some network file systems have no locks
                pass
        yield


def check_outputs(paths: Iterable[Path], experiment: Path) -> None:
    """Tables replace only those that the experiment in that folder has written before."""
    is_new = not os.path.exists(experiment / _MANIFEST)
    for path in paths:
        check_writable(path)
        if is_new and path.exists():
            raise InputError(
                f"{path} would be overwritten, and {experiment / _MANIFEST} is missing to show that"
                " an experiment wrote it: move it away, or give another folder"
            )
        if path.suffix == ".csv":
            _spare_a_shop(path)


def _spare_a_shop(path: Path) -> None:
    def is_ours(sheets: list[Sheet]) -> bool:
        return all(row[0] == "instance" for sheet in sheets for row in sheet.rows[:1])

    if may_hold_a_shop(path, is_ours):
        raise InputError(f"{path} may hold a shop, and would be overwritten: move it away")


def saved_definition(path: Path, label: str) -> dict[str, Any] | None:
    """Of an algorithm that has runs in that folder. Opening the folder reports any damage."""
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        if any((path / "runs").glob(f"*.{file_stem(label)}.*.json")):
            return dict(json.loads((path / _MANIFEST).read_bytes())["algorithms"][file_stem(label)])
    return None


class Folder:
    """The saved runs of `spec`. Opening it refuses a spec that would give them another meaning."""

    def __init__(self, path: PathLike, spec: Spec) -> None:
        self.path, self._spec = as_path(path), spec
        self._runs = self.path / "runs"
        self.records: dict[Key, Record] = {}
        self.timings: list[Timing] = []
        self.notes: list[str] = []
        names = self._prepare()
        if names:
            self._keep_earlier_readings()
        self._manifest: dict[str, Any] = {
            "settings": {
                "seed": spec.seed,
                "objectives": list(spec.objectives),
                "threads": spec.threads,
                "tune_once": spec.tune_once,
            },
            "instances": {
                file_stem(label): {"shop": fingerprint(shop)}
                for label, shop in spec.instances.items()
            },
            "algorithms": {
                file_stem(label): a.definition() for label, a in spec.algorithms.items()
            },
        }
        if names:
            self._adopt(names)
            self._load(names)
        elif os.path.exists(self.path / _MANIFEST):
            self._read_manifest()  # it may be someone else's file of that name
            self.timings = []
        self._write_manifest()

    def save(self, key: Key, finished: Finished) -> None:
        try:
            write_atomically(self._runs / _file_name(key), finished.text)
            if finished.trace:
                with contextlib.suppress(OSError):  # the write says why
                    self._trace_file(key).parent.mkdir(exist_ok=True)
                text = trace_text(finished.trace, finished.record.seconds)
                write_atomically(self._trace_file(key), text)
        except InputError as error:
            raise InputError(f"{error}; once that is mended, the same command resumes") from error
        self.records[key] = finished.record

    def trace(self, key: Key) -> Trace:
        seconds, objectives = self.records[key].seconds, len(self._spec.objectives)
        return read_trace(self._trace_file(key), seconds, objectives)

    def _trace_file(self, key: Key) -> Path:
        return self.path / "traces" / _file_name(key)

    def shared_cooling(self, instance: str) -> Cooling | None:
        """The one that a saved run was given under `tune_once`, so that resuming need not tune."""
        spec = self._spec
        labels = [a for a, one in spec.algorithms.items() if one.is_built_in]
        for label in filter(spec.shares_tuning, labels):
            keys = (Key(instance, label, run) for run in range(1, spec.runs + 1))
            if key := next(filter(self.records.__contains__, keys), None):
                with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
                    document = json.loads((self._runs / _file_name(key)).read_bytes())
                    return Cooling(**document["options"]["cooling"])
        return None

    def add_timing(self, timing: Timing) -> None:
        """One entry is kept for each stage and number of workers."""
        for index, known in enumerate(self.timings):
            if (known.stage, known.workers) == (timing.stage, timing.workers):
                self.timings[index] = known.plus(timing)
                break
        else:
            self.timings.append(timing)
        self._write_manifest()

    def _prepare(self) -> set[str]:
        """Make sure that runs can be saved, and list those that are."""
        try:
            names = os.listdir(self._runs)
        except OSError as error:
            raise InputError(f"cannot read {self._runs}: {error.strerror or error}") from None
        for draft in self._runs.glob(".*.partial"):  # left by a kill
            with contextlib.suppress(OSError):
                draft.unlink()
        check_writable(self._runs / "run.json")
        return {name for name in names if name.endswith(".json") and not name.startswith(".")}

    def _keep_earlier_readings(self) -> None:
        """Runs that an earlier release made go on with the shop as that release read it."""
        stored, shops = self._read_manifest()["instances"], self._spec.instances
        for label, shop in shops.items():
            readings = {
                "made-up due dates leave out the releases": with_release_left_out(shop),
                "finished steps leave nothing behind": with_finished_work(shop, FinishedWork()),
            }
            for difference, before in readings.items():
                saved = stored.get(file_stem(label))
                if saved == {"shop": fingerprint(before)} != {"shop": fingerprint(shop)}:
                    shops[label] = before
                    self.notes.append(f"As in its saved runs, {label}'s {difference}.")

    def _adopt(self, names: set[str]) -> None:
        """Take over what the manifest says of the saved runs, unless the spec now differs."""
        stored = self._read_manifest()
        if change := _change(stored["settings"], self._manifest["settings"]):
            raise InputError(
                f"the spec has changed since the runs in {self.path} were made ({change}):"
                " undo that, or give another folder"
            )
        for position, kind in enumerate(("instances", "algorithms")):
            in_use = {name.split(".")[position] for name in names}
            for stem in sorted(in_use & set(stored[kind])):
                before = self._migrated(
                    stem, stored[kind][stem], self._manifest[kind].get(stem, {})
                )
                if change := _change(before, self._manifest[kind].setdefault(stem, before)):
                    raise InputError(
                        f"{stem} has changed since its runs in {self.path} were made ({change}):"
                        " give it another label, delete those runs, or give another folder"
                    )
            for stem in (in_use - set(stored[kind])) & set(self._manifest[kind]):
                raise InputError(
                    f"{self._runs} holds runs of {stem} that this experiment did not make:"
                    " move them away"
                )

    def _migrated(self, stem: str, before: dict[str, Any], now: dict[str, Any]) -> dict[str, Any]:
        """Given one of our solvers as a function, the first release took a digest of our source."""
        if "code" not in before or "binding" not in now:
            return before
        self.notes.append(
            f"The first release made runs of {stem}. Any values that functools.partial binds to it"
            " are taken to be the same as then."
        )
        return {key: before[key] for key in before if key != "code"} | {"binding": now["binding"]}

    def _read_manifest(self) -> dict[str, Any]:
        path = self.path / _MANIFEST
        try:
            stored: dict[str, Any] = json.loads(path.read_bytes())
            if (version := stored["version"]) <= FORMAT_VERSION:
                tables = stored["settings"], *stored["instances"].values()
                if not all(isinstance(t, dict) for t in (*tables, *stored["algorithms"].values())):
                    raise TypeError
                self.timings = [
                    Timing(*(kind(row[field]) for field, kind in Timing.__annotations__.items()))
                    for row in stored["timings"]
                ]
                return stored
        except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise InputError(
                f"{path} is missing, damaged or not an experiment's, so nothing says how the runs"
                " were made: restore it, or give another folder"
            ) from None
        raise InputError(f"{path} has format version {version}: upgrade jsspmo to open it")

    def _write_manifest(self) -> None:
        timings = [timing._asdict() for timing in self.timings]
        document = {"version": FORMAT_VERSION, **self._manifest, "timings": timings}
        write_atomically(self.path / _MANIFEST, json.dumps(document, indent=1) + "\n")

    def _load(self, names: set[str]) -> None:
        wanted = [key for key in all_keys(self._spec) if _file_name(key) in names]
        writers = set()
        for key in wanted:
            path = self._runs / _file_name(key)
            try:
                document = json.loads(path.read_bytes())
                self.records[key] = self._record(key, document, path)
                writers.add(str(document["written_by"]))
            except OSError as error:
                raise InputError(f"cannot read {path}: {error.strerror or error}") from None
            except InputError:
                raise
            except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
                _spare_a_shop(path)
                self.notes.append(f"{path.name} was damaged, so that run was made again.")
        if others := sorted(writers - {f"jsspmo {VERSION}"}):
            self.notes.append(f"This is jsspmo {VERSION}; some runs are by {', '.join(others)}.")
        if unused := len(names) - len(wanted):
            self.notes.append(f"Saved runs that this spec does not ask for, left out: {unused:,}.")

    def _record(self, key: Key, document: dict[str, Any], path: Path) -> Record:
        """Reads the front alone: checking every schedule again would take longer than many runs."""
        if document["version"] > stored_shop.FORMAT_VERSION:
            raise InputError(f"{path} has a later format version: upgrade jsspmo to open it")
        seed, objectives = seed_of(self._spec, key.instance, key.run), self._spec.objectives
        if document["seed"] != seed or tuple(document["objectives"]) != objectives:
            raise InputError(f"{path} is not a run of this experiment: move it away")
        front = np.array(document["front"], dtype=np.float64)
        shape = len(document["schedules"]), len(objectives)
        if front.shape != shape or not np.isfinite(front).all():
            raise ValueError
        seconds, evaluations = float(document["seconds"]), int(document["evaluations"])
        return Record(seed, seconds, evaluations, str(document["stop_reason"]), front)


def _file_name(key: Key) -> str:
    return f"{file_stem(key.instance)}.{file_stem(key.algorithm)}.{key.run:03}.json"


def _change(before: dict[str, Any], now: dict[str, Any]) -> str:
    """The first difference, in words."""
    for key in {**before, **now}:
        old, new = (json.dumps(table[key]) if key in table else "unset" for table in (before, now))
        # As text NaN equals itself, and as values 2 equals 2.0.
        if old == new or (key in before and key in now and before[key] == now[key]):
            continue
        if key in ("shop", "code", "binding"):
            return f"the {key} differs"
        return f"{key} was {old}, now {new}"
    return ""
