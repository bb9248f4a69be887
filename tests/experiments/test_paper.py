import re
import shutil
from statistics import fmean

import numpy as np
import pytest

import jsspmo
from jsspmo import cli
from jsspmo.experiments import _paper, _quoted, reproduce, run_experiment

from .doubles import fronts_in
from .test_latex import compiled, faults_in

SMALL = _paper.QUICK._replace(instances=("ft06", "la01"))
QUICKLY = "reproduce", "--quick", "--no-pictures"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_paper, "QUICK", SMALL)
        assert cli.run([*QUICKLY, "--out", str(folder), "--workers", "1"]) == 0
        yield folder


def test_the_full_protocol_is_the_papers():
    three, two, stand_ins = map(_paper.read_spec, _paper._specs(_paper.FULL).values())
    assert (len(three.instances), len(two.instances), three.runs, two.runs) == (70, 15, 30, 30)
    assert two.objectives == ("makespan", "total_tardiness")
    assert three.tune_once
    published = {"variant": "published", "starts": 30}
    assert [one.options for one in three.algorithms.values()] == [published] * 3
    rivals = "spea", "cmoea", "mopso", "momarla", "dispatching"
    assert list(two.algorithms) == ["cmosa", "cmota", "amosa", *rivals]
    assert (len(stand_ins.instances), [*stand_ins.algorithms]) == (58, ["imoead", "dispatching"])


def test_the_quoted_figures_agree_with_the_papers_own_sums():
    *rows, means = (list(map(float, row.split())) for row in _quoted.HYPERVOLUMES.values())
    assert np.mean(rows, axis=0) == pytest.approx(means, abs=0.006)
    for times in _quoted.TIMES.values():
        for seconds, saved in times.values():
            assert 100 * (1 - seconds / times["amosa"][0]) == pytest.approx(saved, abs=0.4)


def test_table_4_gives_the_mid_of_the_pooled_fronts(out):
    saved, mids = fronts_in(out / "three-objectives-quick"), []
    for name in SMALL.instances:
        points = {tuple(p) for run in (1, 2) for p in saved[f"{name}.cmosa.00{run}.json"]}
        best = [p for p in points if sum(all(np.less_equal(q, p)) for q in points) == 1]
        mids.append(np.linalg.norm(best, axis=1).mean())
    text = (out / "tables-quick.md").read_text(encoding="utf-8")
    assert f"| MID | {fmean(mids):,.2f} | 30,680.19 |" in text
    assert f"| CMOSA | {fmean(mids):,.2f} | 15,729.65 |" in text
    assert re.findall(r"### Table (\d+)", text) == ["4", "5", "6", "7", "8", "9", "9", "11"]
    assert "| Instance | CMOSA | CMOTA | AMOSA | SPEA | CMOEA stand-in | MOPSO stand-in |" in text
    for row in ("CMOSA | 6 | 1", "CMOTA | 6 | 1", "and CMOTA | 12", "AMOSA | 6 | 1", "All | 36"):
        assert f" {row} |" in text
    assert re.search(r"IMOEA/D stand-in \| [\d,.]+ \| 18,727.04 \|.*\n\| Random dispatching", text)


@pytest.fixture
def without_rivals(out, monkeypatch):
    """Each of their workers takes seconds to import pymoo."""
    monkeypatch.setattr(_paper, "find_spec", lambda _: None)


@pytest.mark.usefixtures("without_rivals")
def test_amosa_can_be_left_for_later(out, tmp_path):
    def tables(folder):
        text = (folder / "tables-quick.md").read_text(encoding="utf-8")
        return re.findall(r"### Table (\d+)", text), re.search(r"\| MID( \| [\d,.]+){4}", text)[0]

    assert cli.run([*QUICKLY, "--no-amosa", "--out", str(tmp_path)]) == 0
    assert tables(tmp_path) == (["4", "5", "8", "9", "9", "11"], tables(out)[1])
    first = {file: file.read_bytes() for file in tmp_path.glob("*/runs/*")}
    assert len(first) == 26
    assert cli.run([*QUICKLY, "--out", str(tmp_path)]) == 0
    assert tables(tmp_path) == tables(out)
    assert all(file.read_bytes() == content for file, content in first.items())


@pytest.mark.usefixtures("without_rivals")
def test_a_folder_begun_with_the_standard_amosa_goes_on_with_it(out, tmp_path):
    spec = _paper._specs(SMALL)["three-objectives"]
    released = spec | {"algorithms": [{"name": "amosa", "starts": 1}], "instances": ["ft06"]}
    run_experiment(released, tmp_path / "three-objectives-quick", workers=1, pictures=False)
    assert "AMOSA is the exception" in str(reproduce(tmp_path, quick=True, pictures=False))
    for folder, variant in (tmp_path, "standard"), (out, "published"):
        runs = map(jsspmo.load_result, folder.glob("*/runs/*.amosa.*"))
        assert [run.options["variant"] for run in runs] == [variant] * 6


@pytest.mark.usefixtures("without_rivals")
def test_without_pymoo_table_9_says_what_is_left_out(out, tmp_path):
    shutil.copytree(out, tmp_path / "copy")
    text = str(reproduce(tmp_path / "copy", quick=True, pictures=False))
    assert "left out of Table 9" in text and "MOPSO stand-in" not in text


def test_the_latex_fits_a_page(out, tmp_path):
    files = out / "tables-quick.tex", out / "two-objectives-quick" / "summary.tex"
    text = "".join(file.read_text(encoding="utf-8") for file in files)
    assert faults_in(compiled(text, tmp_path)) == []


def test_an_instance_has_one_cooling_schedule(out):
    runs = [jsspmo.load_result(file) for file in out.glob("*/runs/ft06.cmo[st]a.*.json")]
    assert len(runs) == 8
    assert all(run.options == runs[0].options for run in runs)
    assert runs[0].options["variant"] == "published"


def test_the_tables_are_recomputed_from_the_saved_runs(out, capsys):
    before = (out / "tables-quick.md").read_bytes()
    (out / "tables-quick.md").unlink()
    assert cli.run([*QUICKLY, "--out", str(out)]) == 0
    assert (out / "tables-quick.md").read_bytes() == before
    assert "Table 11: run times" in capsys.readouterr().out
