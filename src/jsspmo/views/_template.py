"""The workbook that a planner starts from."""

from collections.abc import Mapping, Sequence
from datetime import datetime, time
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from jsspmo.views._workbook import saved

_TEXT, _NUMBER, _DATE, _HOUR = "@", "General", "yyyy-mm-dd hh:mm", "hh:mm"
_DAY, _SHARE = "yyyy-mm-dd", "0%"
_ANY_MACHINE = "A machine or a work centre. Empty means every machine."
# For each sheet: each column's heading, number format and note.
_COLUMNS = {
    "Orders": (
        ("Order", _TEXT, "Its number or name. Each order has one row."),
        ("Product", _TEXT, "The order takes this product's steps from the sheet Routes."),
        ("Customer", _TEXT, "Your own column. Add others, and they come out in the work list too."),
        ("Quantity", _NUMBER, "Pieces. Each run time is multiplied by it."),
        ("Release", _DATE, "The earliest start, such as when the material comes. Empty means now."),
        ("Due", _DATE, "When it should be done. An order with none is never late."),
        ("Priority (higher first)", _NUMBER, "A day late counts so many times. Empty means 1."),
        ("Family", _TEXT, "Such as its colour. The sheet Setups has the times between families."),
        ("Needs", _TEXT, "The orders that must be done before it starts, parted by commas."),
        ("Hard deadline", _DATE, "Unlike a due date, no plan may miss it. Most orders have none."),
        ("Hold", _TEXT, "Yes, or the reason, leaves it out of the plan, with what needs it."),
    ),
    "Routes": (
        ("Product", _TEXT, "To give each order its own steps, head this Order."),
        ("Step", _NUMBER, "Steps are done in the order of these numbers."),
        ("Work centre", _TEXT, "A work centre, a machine, or a choice such as Lathe 1/Lathe 2."),
        ("Setup (min)", _NUMBER, "Added to the step once, whatever the quantity."),
        ("Run time (min/pc)", _NUMBER, "For one piece. Write (min) or (h) for the whole quantity."),
        ("Wait after (h)", _NUMBER, "Drying, cooling or transport. It runs on at night."),
        ("Setter", _TEXT, "A person or a crew, who is needed for the setup alone."),
        ("Tool", _TEXT, "A fixture or a mould. The step keeps it from its start to its end."),
        ("Family", _TEXT, "If it is not the order's, such as a furnace's programme."),
        ("Operator", _TEXT, "A person, a crew or a skill; P1/P2 is a choice. Empty means nobody."),
        ("Operators needed", _NUMBER, "Empty means 1. With 0.5, one person tends two machines."),
        ("Max wait after (h)", _NUMBER, "The next step starts within so long. Empty means any."),
        ("Transfer quantity", _NUMBER, "The next step may start once so many pieces are done."),
        ("Interruptible", _TEXT, "No, if it may not pause between shifts. Empty means yes."),
        ("After step", _TEXT, "The steps that it waits for, as 10, 20, if not the one before."),
        ("Material available", _DATE, "This step starts no earlier. The others need not wait."),
        ("Fixed start", _DATE, "The step starts exactly then."),
        ("Cost", _NUMBER, "Of the step. The objective total_cost adds them up."),
    ),
    "Progress": (
        ("Order", _TEXT, "A step with no row here has done what the kept plan says."),
        ("Step", _NUMBER, "As in the sheet Routes. Earlier steps with no row are finished."),
        ("Status", _TEXT, "Open, Running, Paused or Finished. Empty means what the figures show."),
        ("Machine", _TEXT, "Where it ran or is running, also if its route says otherwise."),
        ("Actual start", _DATE, "When it began. The working hours since then count as done."),
        ("Actual end", _DATE, "When it was finished. The wait after it runs from then."),
        ("Quantity done", _NUMBER, "Only the other pieces are planned."),
        ("Time left (min)", _NUMBER, "Working time. It outranks the quantity done."),
    ),
    "Machines": (
        ("Machine", _TEXT, "Charts show the machines in this order."),
        ("Work centre", _TEXT, "A step of this work centre may run on any of its machines."),
        ("Count", _NUMBER, "How many such machines there are. Empty means 1."),
        ("Calendar", _TEXT, "From the sheet Shifts. Write 24/7 for a machine that never stops."),
        ("Load size", _NUMBER, "Pieces of one family at once. Give a load's time as its Setup."),
        ("Unlimited", _TEXT, "Yes, if it takes any number of steps at once, as a subcontractor."),
        ("Efficiency", _SHARE, "Run times are divided by it. Empty means 100%."),
    ),
    "People": (
        ("Name", _TEXT, "A person, or a crew such as Setters. Rows of one name add up."),
        ("Count", _NUMBER, "How many work these hours. Empty means 1."),
        ("Calendar", _TEXT, "From the sheet Shifts. Empty means whenever the plant works."),
        ("Skills", _TEXT, "Parted by commas. A step that names a skill takes any who has it."),
    ),
    "Tools": (
        ("Tool", _TEXT, "As the sheet Routes calls it."),
        ("Count", _NUMBER, "How many there are. Empty means 1."),
    ),
    "Shifts": (
        ("Calendar", _TEXT, "A calendar may have several rows, as around a lunch break."),
        ("Days", _TEXT, "Such as Mon-Fri, or Mon, Wed."),
        ("From", _HOUR, "When work begins. A step pauses between shifts, and goes on after."),
        ("To", _HOUR, "When it ends. It may be past midnight, as from 22:00 to 06:00."),
        ("Valid from", _DAY, "The first day with these hours. Empty means that they hold already."),
        ("Valid to", _DAY, "The last day with them. Empty means that they go on."),
    ),
    "Downtime": (
        ("Machine", _TEXT, _ANY_MACHINE),
        ("From", _DATE, "When it stops. For a holiday, give only its date here."),
        ("To", _DATE, "When it works again."),
        ("Reason", _TEXT, "For you alone."),
    ),
    "Overtime": (
        (
            "Machine",
            _TEXT,
            "A machine or a work centre. Empty means all, but none in a row with a Crew.",
        ),
        (
            "Crew",
            _TEXT,
            "From the sheet People, with all its shifts. For fewer, add a Count column.",
        ),
        ("From", _DATE, "When the further work begins."),
        ("To", _DATE, "When it ends."),
    ),
    "Setups": (
        ("Machine", _TEXT, _ANY_MACHINE),
        ("From", _TEXT, "The family before; * for any other; empty for the machine's first step."),
        ("To", _TEXT, "The family after. A pair that is not listed takes no time."),
        ("Time (min)", _NUMBER, "Working time. It may be spent before the order arrives."),
    ),
    "Settings": (
        ("Setting", _TEXT, "Start, Time unit, Shifts or Due time. The command's options win."),
        ("Value", _DATE, "Start is when work on this plan can begin."),
    ),
}


def _march(day: int, hour: int) -> datetime:
    return datetime(2027, 3, day, hour)


SMALL_PLANT: dict[str, list[tuple[Any, ...]]] = {
    "Orders": [
        ("W101", "Shaft", "Northgate Pumps", 40, None, _march(2, 17), 1, "Black"),
        ("W102", "Cover", "Lakeside Fans", 60, None, _march(2, 12), 2, "White"),
        ("W103", "Shaft", "Stock", 30, None, _march(5, 17), 1, "Black"),
        ("W104", "Cover", "Northgate Pumps", 40, None, _march(3, 17), 1, "Black"),
        ("W105", "Shaft", "Lakeside Fans", 50, _march(2, 6), _march(3, 17), 1, "White"),
        ("W106", "Pump", "Northgate Pumps", 40, None, _march(4, 17), 1, "Black", "W101, W104"),
    ],
    "Routes": [
        ("Shaft", 10, "Saw", 10, 2, 0),
        ("Shaft", 20, "Turning", 30, 12, 0),
        ("Shaft", 30, "Paint", 0, 3, 2),
        ("Cover", 10, "Turning", 45, 8, 0.5),
        ("Cover", 20, "Paint", 0, 3, 2),
        ("Pump", 10, "Bench", 15, 10, 0),
    ],
    "Machines": [
        ("Saw", None, 1, "Two shifts"),
        ("Lathe 1", "Turning", 1, "Two shifts"),
        ("Lathe 2", "Turning", 1, "Two shifts"),
        ("Booth", "Paint", 1, "Days"),
        ("Bench", None, 2, "Days"),
    ],
    "Shifts": [
        ("Two shifts", "Mon-Fri", time(6), time(22)),
        ("Days", "Mon-Fri", time(8), time(12)),
        ("Days", "Mon-Fri", time(13), time(17)),
    ],
    "Downtime": [
        ("Lathe 1", _march(2, 9), _march(2, 11), "Service"),
        (None, _march(26, 0), None, "Holiday"),
    ],
    "Setups": [("Booth", "Black", "White", 60), ("Booth", "White", "Black", 20)],
    "Settings": [("Start", _march(1, 6))],
}


def plant_workbook(rows: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "jsspmo"
    left = Alignment(horizontal="left")
    for title, columns in _COLUMNS.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for row in [[heading for heading, _, _ in columns], *rows.get(title, ())]:
            sheet.append(row)
        for number, (heading, shape, note) in enumerate(columns, 1):
            head, *cells = sheet[letter := get_column_letter(number)]
            head.font, head.fill = (
                Font(bold=True, color="FFFFFF"),
                PatternFill("solid", fgColor="24364B"),
            )
            head.comment = Comment(note, "jsspmo", height=90, width=280)
            whole = sheet.column_dimensions[letter]
            longest = max(len(str(cell.value or "")) for cell in (head, *cells))
            whole.width = max(longest + 4, 19 if shape == _DATE else len(heading) + 4)
            for cell in whole, *cells:  # The column's format is that of the rows to come.
                cell.number_format, cell.alignment = shape, left
    return saved(book)
