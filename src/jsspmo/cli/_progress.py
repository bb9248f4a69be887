"""The live line that a search shows on a terminal."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from jsspmo._support.numbers import readable
from jsspmo._support.text import counted

if TYPE_CHECKING:
    from jsspmo.solvers.run import Progress, ProgressCallback

_BAR_WIDTH = 24


@contextlib.contextmanager
def live_progress(objectives: Sequence[str]) -> Iterator[ProgressCallback]:
    """A callback that draws on standard error and leaves no trace; None without a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console, Group
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    def draw(progress: Progress) -> None:
        top = Table.grid(padding=(0, 2))
        counts = counted(len(progress.front), "schedule"), f"{progress.evaluations:,} evaluations"
        top.add_row(
            ProgressBar(1, progress.fraction, _BAR_WIDTH),
            Text(f"{progress.seconds:.1f} s, {', '.join(counts)}"),
        )
        least = progress.front.min(axis=0) if len(progress.front) else ()
        bests = (
            f"{name} {readable(value)}" for name, value in zip(objectives, least, strict=False)
        )
        found = Text("best " + ", ".join(bests) if len(least) else "preparing the search")
        hint = Text("Ctrl-C stops, and keeps what was found.", "dim")
        live.update(Group(top, found, hint), refresh=True)

    console = Console(stderr=True)
    with Live("Searching", console=console, auto_refresh=False, transient=True) as live:
        live.refresh()
        yield draw
