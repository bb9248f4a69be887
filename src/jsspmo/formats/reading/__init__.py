"""Reading a shop from tables whose kinds and columns are settled, by a guess or by a map."""

from collections.abc import Collection

from jsspmo._support.text import counted
from jsspmo.formats.draft import Draft
from jsspmo.formats.hours import Hours
from jsspmo.formats.options import Options
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.floor import add_floor, read_quantities
from jsspmo.formats.reading.machine_names import name_machines
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.orders import join_orders
from jsspmo.formats.reading.progress import read_progress
from jsspmo.formats.reading.progress.holds import without_holds
from jsspmo.formats.reading.progress.record import record_of
from jsspmo.formats.reading.report import report_reading
from jsspmo.formats.reading.routes import read_routes
from jsspmo.formats.reading.rules.branches import Branches, read_branches
from jsspmo.formats.reading.rules.downtime import read_exceptions
from jsspmo.formats.reading.rules.finished import left_by_paused_steps, read_finished_steps
from jsspmo.formats.reading.rules.machine_traits import read_traits
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.rules.needs import read_needs
from jsspmo.formats.reading.rules.owners import Owners
from jsspmo.formats.reading.rules.rosters import Rosters
from jsspmo.formats.reading.rules.running import pin_running_steps, unknown_machines
from jsspmo.formats.reading.rules.settings import with_settings
from jsspmo.formats.reading.rules.setups import read_setups
from jsspmo.formats.reading.rules.shifts import read_shifts
from jsspmo.formats.reading.rules.waits import read_lags
from jsspmo.formats.reading.steps import order_steps
from jsspmo.formats.reading.values import cells_of_jobs, convert_values, make_converter
from jsspmo.formats.roles import LEFT_OUT_BY
from jsspmo.formats.tables.table import Found
from jsspmo.model.rules.finished import FinishedWork


def read_shop(found: Found, options: Options) -> Draft:
    for table in found.tables:
        kept = [kind for kind in table.kinds if not options.leaves_out(LEFT_OUT_BY.get(kind, ""))]
        table.kinds = kept or (["ignore"] if table.kinds else [])
    options = with_settings(options, found.of_kind("settings"))
    operations = read_routes(found)
    join_orders(operations, found)
    machines = name_machines(operations, found.of_kind("machines"), options)
    routes = order_steps(operations, machines)
    cells, whole = cells_of_jobs(operations), routes
    converter = make_converter(operations, cells, found, options)
    routes = without_holds(
        operations, read_progress(operations, routes, machines, found, converter)
    )
    if len(routes.entries) < len(whole.entries):
        cells = cells_of_jobs(operations)
    if unknown := unknown_machines(operations, machines):
        operations.further_machines = unknown
        machines = name_machines(operations, found.of_kind("machines"), options)
    traits = read_traits(found.of_kind("machines"), machines, converter)
    branches = read_branches(operations, routes)
    sizes = read_quantities(operations, traits, converter) if traits.load_sizes else {}
    running = pin_running_steps(operations, routes, branches, machines, traits, sizes)
    on = {entry: step.machine for entry, step in running.items()}
    draft, times = convert_values(
        operations, routes, machines, branches, on, traits.shared, cells, converter, options
    )
    choices = _count_choices(draft, routes, machines)
    _add_rules(draft, operations, routes, machines, branches, running, found, converter)
    rosters = Rosters(found, converter)
    under_way = add_floor(
        draft, operations, routes, machines, traits, branches, rosters, times, running, converter
    )
    owners = Owners(machines, rosters)
    read_shifts(found, owners, converter, options)
    read_exceptions(found.of_kind("downtime", "overtime"), owners, converter)
    draft.hours = {machine: own for machine, own in owners.of_machines.items() if own != Hours()}
    draft.resources = rosters.people.resources() | rosters.tools.resources()
    draft.details = draft.details._replace(crews=rosters.people.crews_by_person())
    draft.progress = record_of(
        operations,
        routes,
        machines,
        times,
        under_way,
        draft.keywords["finished"],
        owners.of_machines,
    )
    operations.notes += choices
    if converter.unit:
        operations.notes.append(f"times in {converter.unit}")
    operations.notes += converter.notes
    report_reading(draft, operations, routes, found)
    found.decimal, found.day_first = converter.proven_decimal, converter.proven_order()
    return draft


def _add_rules(
    draft: Draft,
    operations: Operations,
    routes: Routes,
    machines: Machines,
    branches: Branches,
    running: Collection[int],
    found: Found,
    converter: Converter,
) -> None:
    draft.keywords["lags"] = read_lags(operations, routes, converter)
    needs, assemblies = read_needs(operations, routes, branches, draft.keywords.get("running", ()))
    draft.keywords["predecessors"] = needs or None
    setups = read_setups(found, operations, routes, machines, converter)
    draft.keywords |= setups.keywords
    finished = read_finished_steps(
        operations, routes, machines, converter, setups.finished_families, assemblies, branches
    )
    finished += left_by_paused_steps(operations, routes, machines, setups.keywords, running)
    draft.keywords["finished"] = FinishedWork(tuple(finished), setups.from_finished)


def _count_choices(draft: Draft, routes: Routes, machines: Machines) -> list[str]:
    if routes.alternatives or any(len(own) > 1 for own in machines.choices.values()):
        choices = sum(isinstance(step, dict) for job in draft.jobs for step in job)
        return [f"{counted(choices, 'step')} with a choice of machines"]
    return []
