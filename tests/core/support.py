"""What the core's tests share: its view of a shop, and the annealers under one signature."""

from functools import partial

import pytest

import jsspmo
from jsspmo._core.shop import Shop
from jsspmo._objectives import terms_of
from tests import reference

ANNEALERS = {
    "cmosa": jsspmo.run_cmosa,
    "cmosa-published": partial(jsspmo.run_cmosa, variant="published"),
    "cmota": jsspmo.run_cmota,
    "cmota-published": partial(jsspmo.run_cmota, variant="published"),
    "amosa": jsspmo.run_amosa,
    "sa": jsspmo.run_sa,
}
QUICK = jsspmo.Cooling(t_initial=200, t_final=0.5, alpha=0.9, beta=1.02, l_min=20)
ENDLESS = jsspmo.Cooling(t_initial=200, t_final=0.5, alpha=0.9, beta=1, l_min=1e15)


def each_annealer(*names):
    """Runs a test with `anneal` set to each of those named, or to all."""
    names = names or tuple(ANNEALERS)
    return pytest.mark.parametrize("anneal", [ANNEALERS[name] for name in names], ids=names)


def core_shop(shop, names=reference.OBJECTIVES):
    return Shop(shop, [terms_of(shop, name) for name in names])


def core_values(shop, sequence, names=reference.OBJECTIVES):
    """The reference's values in the core's units, to be met exactly wherever a double can."""
    values = zip(reference.evaluate(shop, sequence, names), names, strict=True)
    counts = [float(value / terms_of(shop, name).unit) for value, name in values]
    return [count if count < 2**53 else pytest.approx(count, rel=1e-14) for count in counts]


def outcome(result):
    """All that a seed decides."""
    starts = [schedule.starts for schedule in result.schedules]
    return result.front.tolist(), starts, result.evaluations, result.stop_reason, result.options
