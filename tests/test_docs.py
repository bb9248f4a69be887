"""The examples of README.md and docs/ run, page by page, and their links lead somewhere."""

import re
import shutil

import pytest

from tests.manual import BLOCK, PAGES, ROOT, program_of, program_of_page, read, run


@pytest.mark.parametrize("page", list(filter(program_of_page, PAGES)))
def test_page(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    done = run(program_of_page(page), tmp_path)
    assert done.returncode == 0, done.stdout[-3000:]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", read(page)))
    for target, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)", read(path).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]


@pytest.mark.parametrize(
    ("markdown", "passes"),
    [
        ("```python\nx = 1\n```\n\n```python\nassert x == 1\n```\n", True),
        ("- A list\n  ```python\n  1 / 0\n  ```\n", False),
        ("<!-- not run: it fails -->\n```python\n1 / 0\n```\n```python\npass\n```\n", True),
        ("```console\n$ jsspmo solve missing.txt\nsome output\n```\n", False),
        ("```sh\npip install nothing\njsspmo solve \\\n  missing.txt  # exits 2\n```\n", True),
    ],
)
def test_a_broken_example_is_noticed(markdown, passes, tmp_path):
    assert (run(program_of(markdown, "page.md"), tmp_path).returncode == 0) == passes
