"""Facts are never refused, and the kept plan fills in what is not reported. All worked by hand."""

import warnings

import pytest

import jsspmo
from jsspmo import Calendar, InputError, Instance, Mode, Schedule, Step
from jsspmo.model.schedule import table_of

ALWAYS = [(0, 24)], 24


@pytest.fixture
def replan(tmp_path):
    """The plan of least flow time, after it has been saved and opened, and all that was said."""

    def replan(shop, keep, now, **options):
        with warnings.catch_warnings(action="ignore"):
            if isinstance(shop, str):
                (tmp_path / "shop.csv").write_text(shop)
                shop = jsspmo.load(tmp_path / "shop.csv", start="2027-03-01")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            brief = {"objectives": "total_flow_time", "max_evaluations": 300} | options
            jsspmo.solve(shop, 1, keep=keep, now=now, **brief).save(tmp_path / "plan.json")
        plan = jsspmo.load_result(tmp_path / "plan.json")[0]
        return plan, "\n".join(str(one.message) for one in caught)

    return replan


OLD = Schedule(Instance([[(0, 2), (1, 2)], [(0, 2)]]), [[0, 2], [2]])


@pytest.mark.parametrize(
    ("jobs", "rules", "starts", "count"),
    [
        (OLD.instance.jobs, {"calendars": {0: Calendar(*ALWAYS, [(1, 2)])}}, ((0, 3), (3,)), 2),
        (OLD.instance.jobs, {"calendars": {1: Calendar([(6, 22)], 24)}}, ((0, 6), (2,)), 1),
        ([[(0, 3), (1, 2)], [(0, 2)]], {}, ((0, 3), (3,)), 2),
        ([*OLD.instance.jobs, [(2, 1)]], {"predecessors": {1: [2]}}, ((0, 2), (4,), (3,)), 1),
        ([[(0, 2), (1, 2)], [(2, 2)]], {}, ((0, 2), (3,)), 1),
        (
            [[(0, 2), Mode(1, 2, {"fitters": 1})], [Mode(0, 2, {"fitters": 1})]],
            {"resources": {"fitters": [(1, None)]}},
            ((0, 2), (4,)),
            1,
        ),
    ],
)
def test_steps_that_cannot_have_started_have_not(replan, jobs, rules, starts, count):
    plan, said = replan(Instance(jobs, **rules), OLD, 3)
    assert plan.starts == starts and table_of(plan).has_started.sum() == 3 - count
    assert said.count("cannot have started") == 1 and f"now, {count} step" in said


def test_a_step_that_is_over_stays_on_a_machine_that_the_shop_has_lost(replan):
    old = Schedule(Instance([[(0, 2), (1, 2)]], machine_names=["Old", "Mill"]), [[0, 5]])
    plan, said = replan(Instance([[(0, 9), (1, 2)]], machine_names=["New", "Mill"]), old, 3)
    assert (plan.starts, plan.machines, said) == (((0, 3),), ((2, 1),), "")


def test_steps_without_labels_cannot_be_told_apart_once_one_is_taken_out():
    with pytest.raises(InputError, match=r"job 0 step 1 has started on machine 0, but .* label"):
        jsspmo.solve(Instance([[(1, 2)], [(0, 2)]]), keep=OLD, now=3)


def test_a_pin_that_was_missed_is_given_up(replan):
    plan, said = replan(Instance([[(0, 2), Step((1, 1), start=2)]]), None, 4)
    assert plan.starts == ((4, 6),) and "too late to keep the pin of job 0 step 2" in said


ROUTES = "Order,Step,Machine,Hours\nA,1,Saw,2\nA,2,Mill,4\nB,1,Saw,2\nB,2,Drill,4\nC,1,Saw,2\n"
PROGRESS = ROUTES + "\nOrder,Step,Status,Hours left,Actual end\n"


@pytest.fixture
def monday(replan):
    return Schedule(replan(ROUTES, None, 0)[0].instance, [[0, 2], [2, 4], [4]])


@pytest.mark.parametrize(
    ("rows", "starts", "words"),
    [
        ("A,1,Finished,,", ((2,), (2, 4), (4,)), "nothing is reported of job A step 2, job B"),
        ("A,2,Finished,,", ((2, 4), (4,)), "finished early: job A step 2"),
        ("A,1,Finished,,3", ((5,), (6, 8), (4,)), "3 steps cannot have started"),
        ("B,1,Running,1,", ((0, 2), (5, 6), (6,)), "2 steps cannot have started"),
        ("B,1,Open,,", ((0, 2), (6, 8), (4,)), "still open: job B step 1"),
        ("C,1,Running,,", ((0, 2), (2, 4), (4,)), "nothing is reported of job A step 1"),
    ],
)
def test_the_kept_plan_fills_in_what_is_not_reported(replan, monday, rows, starts, words):
    plan, said = replan(f"{PROGRESS}{rows}\n", monday, 5)
    assert plan.starts == starts and words in said


def test_the_same_file_as_before_says_nothing_new(replan):
    text = "Order,Machine,Hours,Status,Remaining\nA,Saw,9,Running,2\nB,Saw,2,Open,\nC,Saw,3,Open,\n"
    plan, said = replan(text, replan(text, None, 0)[0], 3)
    assert (plan.starts, said) == (((0,), (2,), (4,)), "")


def test_the_kept_plan_knows_where_a_running_step_is_who_is_at_it_and_since_when(replan):
    text = "Order,Machine,Setup (h),Hours,Operator,Status\nA,M1/M2,1,5,Ann/Bob,{}\n"
    old = Schedule(replan(text.format(""), None, 0)[0].instance, [[1]], modes=[[3]])
    plan, _ = replan(text.format("Running"), old, 3)
    (mode,) = plan.instance.steps[0][0].modes
    assert (mode.machine, dict(mode.needs), plan.ends) == (1, {"Bob": 1}, ((7,),))


def twins(*closed, **keywords):
    """A takes 10 h, of which 2 are its setup, on either lathe."""
    jobs = [[Step([Mode(0, 10, setup=2), Mode(1, 18, setup=2)]), (2, 1)]]
    return Instance(jobs, calendars={0: Calendar(*ALWAYS, closed)}, **keywords)


@pytest.mark.parametrize("unit", ["h", None])
def test_the_rest_of_a_stopped_step_goes_to_its_twin(replan, unit):
    old, broken = Schedule(twins(), [[0, 10]], [[0, 2]]), twins((6, 342), time_unit=unit)
    plan, said = replan(broken, old, 7)
    # Half of the run is left.
    assert plan.instance.jobs[0][0] == {0: 4, 1: 10} and "long downtime has stopped" in said
    assert (plan.starts, plan.machines) == (((7, 17),), ((1, 2),))
    assert plan.value("moved_steps") == 1
    for now in 9, 20:  # The shop as given still has the whole step.
        plan, said = replan(broken, plan, now)
        assert (plan.starts, plan.ends, said) == (((7, 17),), ((17, 18),), "")


def test_the_rest_may_also_wait_where_it_is():
    old = Schedule(twins(), [[0, 10]], [[0, 2]])
    with pytest.warns(UserWarning, match="long downtime"):
        result = jsspmo.replan(twins((6, 342)), old, 7, 1, max_evaluations=300)
    assert sorted(plan.ends for plan in result) == [((17, 18),), ((346, 347),)]


@pytest.mark.parametrize("closed", [(6, 40), (8, 344)])
def test_a_short_stop_or_a_later_one_changes_no_shop(closed):
    old, shop = Schedule(twins(), [[0, 10]], [[0, 2]]), twins(closed, time_unit="h")
    result = jsspmo.solve(shop, 1, keep=old, now=7, max_evaluations=50)
    assert result.instance is shop and result[0].starts[0][0] == 0


@pytest.mark.parametrize("report", [",,", "Running,M1,50", "Running,,"])
def test_a_files_setup_is_done_again_elsewhere(replan, report):
    text = "Order,Machine,Setup (h),Hours,Qty,Status,Actual machine,Qty done\nA,M1/M2,2,8,100,{}\n"
    old = Schedule(replan(text.format(",,"), None, 0)[0].instance, [[0]], [[0]])
    downtime = "\nMachine,From,To\nM1,2027-03-01 06:00,2027-03-15 06:00\n"
    plan, _ = replan(text.format(report) + downtime, old, 7)
    assert plan.instance.jobs == (({0: 4, 1: 6},),) and plan.ends == ((13,),)


def test_reports_that_are_later_than_the_plan_are_pointed_out(replan):
    _, said = replan(f"{PROGRESS}A,1,Finished,,2027-03-01 09:00\n", None, None)
    assert "reported until 2027-03-01 09:00, but the plan begins at 2027-03-01 00:00" in said
