"""The makespan's rounds on shops that take one long annealing."""

import pytest

import jsspmo
from jsspmo.model.instance import arrays_of
from jsspmo.solvers.guided.makespan import evenly_paced
from tests.core.test_splitting import planted


def test_jobs_get_on_at_one_pace():
    shop = jsspmo.Instance([[(0, 1)] * 4, [(1, 2)] * 2, [(2, 1)]], release_dates=[0, 0, 9])
    assert evenly_paced(arrays_of(shop)) == pytest.approx([0.5, 1.5, 2.5, 3.5, 1, 3, 11], abs=0.01)


def test_long_jobs_reach_their_planted_optimum_on_any_threads():
    shop = planted(40, 4000, 1)
    one, two = (
        jsspmo.solve(shop, 1, objectives="makespan", max_evaluations=400_000, threads=threads)
        for threads in (1, 2)
    )
    assert one.schedules == two.schedules and one.front[0, 0] == 4000


def test_one_long_annealing_is_the_same_on_any_threads():
    one, two = (
        jsspmo.solve("ta41", 1, objectives="makespan", max_evaluations=200_000, threads=threads)
        for threads in (1, 2)
    )
    assert one.schedules == two.schedules
    assert one.front[0, 0] < 1.15 * 2005  # the best known; dispatching is 25% above


def test_a_far_time_limit_does_not_leave_one_thread_in_its_first_round():
    class Enough(Exception):
        pass

    def watch(progress):
        assert progress.evaluations < 30_000_000
        if len(progress.front) and progress.front[:, 2].min() < 7800:
            raise Enough

    with pytest.raises(Enough):
        jsspmo.solve("ft10", 1, time_limit=1e9, threads=1, progress=watch)
