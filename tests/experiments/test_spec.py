import functools
import sys
from pathlib import Path

import pytest

import jsspmo
from jsspmo.errors import InputError
from jsspmo.experiments import run_experiment
from jsspmo.experiments._spec import read_spec

from .doubles import shuffled

LEAST = {"instances": ["ft06"], "algorithms": ["cmosa"], "runs": 2}
TOML = 'instances = ["la17", "la22"]\nalgorithms = ["cmosa", "cmota"]  # café\nruns = 6\n'


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"run": 3}, 'did you mean "runs"'),
        ({"runs": 0}, "runs is 0"),
        ({"runs": 10**6, "instances": ["paper15"]}, "over the limit"),
        ({"seed": -1}, "seed is -1"),
        ({"tune_once": "yes"}, "true or false"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"objectives": ["speed"]}, "no objective"),
        ({"instances": []}, "instances is empty"),
        ({"instances": [7]}, "not a name"),
        ({"instances": ["la99"]}, "la99"),
        ({"instances": [{"source": "ft06", "due_facter": 2}]}, 'did you mean "due_factor"'),
        ({"instances": ["ft06", {"source": "ft06", "due_factor": 2}]}, "two instances"),
        ({"algorithms": ["cmosaa"]}, 'did you mean "cmosa"'),
        ({"algorithms": ["sa"]}, "one objective"),
        ({"algorithms": ["cmosa", "CMOSA"]}, "two algorithms"),
        ({"algorithms": [{"starts": 2}]}, "has no name"),
        ({"algorithms": [{"name": "cmosa", "strats": 2}]}, 'did you mean "starts"'),
        ({"algorithms": [{"name": "cmosa", "variant": "publised"}]}, "publised"),
        ({"algorithms": [{"name": "cmosa", "starts": 0}]}, "starts is 0"),
        ({"algorithms": [{"name": "cmosa", "max_evaluations": -1}]}, "max_evaluations"),
        ({"algorithms": [{"name": "cmosa", "cooling": {"alpha": 0.9}}]}, "incomplete"),
        ({"algorithms": [{"name": "cmosa", "threads": 2}]}, "top of the spec"),
        ({"algorithms": [{"name": "cmosa", "label": "a\nb"}]}, "label"),
        ({"algorithms": [{"name": shuffled, "trys": 2}]}, "trys"),
        ({"algorithms": [{"name": shuffled, "tries": object()}]}, "cannot be recorded"),
        ({"algorithms": [shuffled], "time_limit": 1}, "time_limit"),
    ],
)
def test_a_wrong_spec_is_refused_before_anything_is_written(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        run_experiment(LEAST | change, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_spec_as_windows_saves_it(tmp_path, encoding):
    (tmp_path / "s.toml").write_text(TOML, encoding=encoding, newline="\r\n")
    spec = read_spec(tmp_path / "s.toml")
    assert [*spec.instances, *spec.algorithms, spec.runs] == ["la17", "la22", "cmosa", "cmota", 6]


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"runs = = 1", "line 1"), (b"", "instances is missing"), (b"\xe9", "UTF-8"), (None, "read")],
)
def test_an_unreadable_spec_is_named(tmp_path, content, message):
    if content is not None:
        (tmp_path / "s.toml").write_bytes(content)
    with pytest.raises(InputError, match=rf"s\.toml: .*{message}"):
        read_spec(tmp_path / "s.toml")


def test_paths_are_relative_to_the_spec(tmp_path):
    (tmp_path / "mine.txt").write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    (tmp_path / "s.toml").write_text('instances = ["mine.txt"]\nalgorithms = "cmosa"\nruns = 1')
    assert read_spec(tmp_path / "s.toml").instances["mine"].jobs[1] == ((1, 4), (0, 1))


def test_the_papers_sets_nest():
    sets = (["paper70"], ["paper58"], ["paper15"], ["paper15", "paper58", "FT6"])
    found = [set(read_spec(LEAST | {"instances": names}).instances) for names in sets]
    assert list(map(len, found)) == [70, 58, 15, 58]
    assert found[0] > found[1] > found[2]


def test_the_rivals_example_gives_all_the_same_time_and_fits_in_six_minutes():
    pytest.importorskip("pymoo")
    pytest.importorskip("pyjobshop")
    spec = read_spec(Path(__file__).parents[2] / "examples/rivals.toml")
    rivals = ["nsga2", "moead", "spea", "spea2", "mopso"]
    rivals += ["imoead", "cmoea", "momarla", "dispatching", "pyjobshop"]
    assert list(spec.algorithms) == ["solve", "cmosa", "cmota", "amosa", *rivals]
    (seconds,) = {one.options["time_limit"] for one in spec.algorithms.values()}
    assert len(spec.instances) * len(spec.algorithms) * spec.runs * seconds / 2 < 330


def test_an_algorithms_own_budget_wins():
    algorithms = ["cmosa", {"name": "cmota", "time_limit": 5}]
    spec = read_spec(LEAST | {"algorithms": algorithms, "time_limit": 2})
    assert [one.options["time_limit"] for one in spec.algorithms.values()] == [2, 5]


def test_a_function_is_known_by_its_code_and_its_bound_values():
    def made_with(tries):
        return lambda shop, seed: shuffled(shop, seed, tries)

    def code(function):
        (algorithm,) = read_spec(LEAST | {"algorithms": [function]}).algorithms.values()
        return algorithm.definition().get("code") or algorithm.definition()["binding"]

    typed = [eval(f"lambda shop, seed: f(shop, seed, {n})", {"f": shuffled}) for n in (1, 2)]
    bound = [functools.partial(jsspmo.run_cmosa, starts=n) for n in (1, 2)]
    assert code(made_with(1)) == code(made_with(1))
    assert len(set(map(code, [made_with(1), made_with(2), *typed, *bound]))) == 6


def test_missing_extras_name_their_install_command(tmp_path, monkeypatch):
    for name in [name for name in sys.modules if name.startswith("jsspmo.rivals")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "pymoo", None)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r'pip install "\.\[pymoo\]"'):
        read_spec(LEAST | {"algorithms": ["NSGA-II"]})
    with pytest.raises(InputError, match=r'pip install "\.\[dask\]"'):
        run_experiment(LEAST, tmp_path, scheduler="tcp://127.0.0.1:0")
