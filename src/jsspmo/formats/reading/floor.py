"""Adding people, tools, loads and limits on time to the draft of a shop."""

from jsspmo.formats.draft import Draft
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.job_values import find_cells, per_job
from jsspmo.formats.reading.modes import ModeReader
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.branches import Branches
from jsspmo.formats.reading.rules.families import read_families
from jsspmo.formats.reading.rules.limits import LimitReader, deadlines_of
from jsspmo.formats.reading.rules.machine_traits import Traits
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.rules.rosters import Rosters
from jsspmo.formats.reading.rules.running import RunningStep
from jsspmo.formats.reading.rules.staffing import Staffing
from jsspmo.formats.reading.values import Times
from jsspmo.formats.tables.labels import loosely
from jsspmo.model.progress import UnderWay


def add_floor(
    draft: Draft,
    operations: Operations,
    routes: Routes,
    machines: Machines,
    traits: Traits,
    branches: Branches,
    rosters: Rosters,
    times: Times,
    running: dict[int, RunningStep],
    converter: Converter,
) -> list[UnderWay]:
    """A file with none of these rules keeps its plain steps. Returns the running ones' ways."""
    keywords = draft.keywords
    keywords["deadlines"] = deadlines_of(operations, list(routes.entries), keywords)
    quantities = read_quantities(operations, traits, converter)
    limits = LimitReader(operations, routes, branches, converter)
    limits.read_order()
    limits.read_starts(times.releases, keywords["release_dates"])
    limits.read_pauses()
    limits.read_longest_waits(keywords["lags"])
    limits.read_transfers(quantities)
    limits.let_run(times.running)
    staffing = Staffing(operations, traits, rosters, converter)
    modes = ModeReader(operations, routes, machines, traits, staffing, times, converter, quantities)
    modes.settle_running(running)
    if modes.has_rules or limits.limits:
        earlier = {
            entry: [route[other] for other in branches.waited_for(job, place)]
            for job, route in routes.entries.items()
            for place, entry in enumerate(route)
        }
        draft.jobs = modes.steps(limits.limits, earlier)
    if traits.load_sizes and not keywords.get("families"):
        keywords["families"] = _families(operations, routes)
    keywords["batches"] = traits.load_sizes or None
    keywords["unlimited"] = sorted(traits.unlimited) or None
    keywords["decimals"] = modes.decimals
    rosters.people.report()
    rosters.tools.report()
    return modes.under_way()


def read_quantities(
    operations: Operations, traits: Traits, converter: Converter
) -> dict[str, float]:
    """Of the jobs that have one, if any rule asks for it."""
    costs = operations.of_steps("cost")
    is_by_piece = any(own.heading().pieces for own in costs)
    if not (traits.load_sizes or is_by_piece or operations.of_steps("transfer")):
        return {}
    cells = find_cells(operations, ("quantity",))
    jobs = list(dict.fromkeys(job for own in cells for job in own.jobs))
    quantities = per_job("quantity", jobs, cells, converter) or ()
    return {job: quantity or 0 for job, quantity in zip(jobs, quantities, strict=True)}


def _families(operations: Operations, routes: Routes) -> list[list[str | None]] | None:
    """A load is of one family, whether or not there are setups between them."""
    families, spellings = read_families(operations, routes)[0], dict[str, str]()
    each = (spellings.setdefault(loosely(one), one) or None for one in families)
    return (
        [[next(each) for _ in route] for route in routes.entries.values()]
        if any(families)
        else None
    )
