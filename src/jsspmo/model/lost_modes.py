"""Steps that the kept plan has done in a way that the shop no longer lists."""

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags
from jsspmo.errors import InputError
from jsspmo.model.instance import Instance, arrays_of, describe_operation, details_of
from jsspmo.model.matching import Match
from jsspmo.model.steps import Mode
from jsspmo.model.variants import modes_at, with_machines, with_modes


def with_past_modes(
    match: Match, now: float, is_unreported: Flags
) -> tuple[Instance, dict[int, list[Mode]]]:
    """The shop with the old machine again for each that is over, and those steps' own modes.

    So a person who has left, or a machine that was sold, does not undo the work of last week.
    """
    old, shop = match.old, match.shop
    is_lost = match.is_found & ~match.is_able & (match.start < now) & is_unreported[match.rows]
    _refuse_shifted_steps(match, is_lost)
    was = np.flatnonzero(is_lost & (match.moments(old.end) <= now))
    if not len(was):
        return shop, {}
    names = [old.shop.machine_names[machine] for machine in old.machine[was].tolist()]
    shop = with_machines(shop, [n for n in dict.fromkeys(names) if n not in shop.machine_names])
    rows, durations = match.rows[was].tolist(), match.lengths(old.duration[was]).round(DECIMALS)
    own = modes_at(shop, rows)
    modes = {
        row: [*own[row], Mode(machine, duration)]
        for row, name, duration in zip(rows, names, durations.tolist(), strict=True)
        if (machine := shop.machine_names.index(name)) not in shop.batches
    }
    return with_modes(shop, modes), own


def _refuse_shifted_steps(match: Match, is_lost: Flags) -> None:
    """Without labels, steps are matched by their places, which shift when one is taken out."""
    old, shop = match.old, match.shop
    if (shop.operation_names and old.shop.operation_names) or details_of(shop).has_status:
        return
    arrays = arrays_of(shop)
    lengths, old_lengths = np.diff(arrays.first), np.diff(arrays_of(old.shop).first)
    for row in np.flatnonzero(is_lost).tolist():
        if lengths[arrays.job[match.rows[row]]] != old_lengths[old.job[row]]:
            raise InputError(
                f"the kept steps no longer fit the shop: {describe_operation(old.shop, row)} has"
                f" started on machine {old.shop.machine_names[old.machine[row]]}, but the job now"
                " has other steps, and nothing says which is which: label them in both shops"
            )
