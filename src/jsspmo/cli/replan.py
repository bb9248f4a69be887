"""`jsspmo replan`."""

from jsspmo.cli._delivery import Output
from jsspmo.cli._options import Choosing, Reading, ShopFiles, with_groups
from jsspmo.cli._progress import live_progress
from jsspmo.cli._search import Keeping, Search, delivering_on_failure, note_earlier_start
from jsspmo.model.objectives import REPLANNING_OBJECTIVES
from jsspmo.model.result import Result
from jsspmo.solvers.guided.replan import replan as replan_shop


@with_groups
def replan(
    instance: ShopFiles,
    keeping: Keeping,
    output: Output,
    search: Search,
    choosing: Choosing,
    reading: Reading,
) -> None:
    """Go on from a plan after things have changed, and weigh moved steps against lateness."""
    keywords, _ = search.keywords() | keeping.keywords(), choosing.choice()
    output.check(instance, None, keeping.keep)
    shop, kept = keeping.read(instance, reading)
    choosing.choice(shop)

    def deliver(result: Result) -> None:
        note_earlier_start(shop, result)
        output.deliver(result, choosing.choice(result.instance), kept, shop)

    objectives = keywords.get("objectives", REPLANNING_OBJECTIVES)
    with delivering_on_failure(deliver), live_progress(objectives) as progress:
        result = replan_shop(shop, kept, **keywords, progress=progress)
    deliver(result)
