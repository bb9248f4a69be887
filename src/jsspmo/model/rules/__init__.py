"""What a plant may have beyond a classic shop. Each rule is a subclass of Rule in a module here.

They are found by looking, so nothing lists them. docs/rules.md shows how to add one.
"""

import graphlib
import importlib
import pkgutil

from jsspmo.model.arrays import ShopArrays
from jsspmo.model.rules.rule import Rule
from jsspmo.model.rules.step_rule import StepRule


def _find_rules() -> tuple[Rule, ...]:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    found = {*Rule.__subclasses__(), *StepRule.__subclasses__()} - {StepRule}
    kinds = {kind.name: kind for kind in sorted(found, key=lambda kind: kind.name)}
    order = graphlib.TopologicalSorter({name: kind.after for name, kind in kinds.items()})
    return tuple(kinds[name]() for name in order.static_order())


RULES = _find_rules()
STEP_RULES = tuple(rule for rule in RULES if isinstance(rule, StepRule))
FLOOR_RULES = frozenset(rule.name for rule in RULES if rule.is_of_floor)


def binding_in(shop: ShopArrays) -> frozenset[str]:
    """The names of the rules that a search of this shop must keep."""
    if shop.plant is None:
        return frozenset()
    return frozenset(rule.name for rule in RULES if rule.binds(shop, shop.plant))
