import os
import shutil

import pytest

import jsspmo
from jsspmo import views
from jsspmo.views._difference import Difference
from jsspmo.views._report import write_difference
from tests.manual import ROOT

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        give_up = pytest.fail if os.environ.get("JSSPMO_REQUIRE_BROWSER") else pytest.skip
        give_up("the report's tests need a browser: apt-get install chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def open_report(browser, tmp_path):
    """Opens a report offline. The test fails on any console error, dialog or request."""
    # A zone far from UTC, since the reader's must not shift the shop's dates.
    context = browser.new_context(
        offline=True, viewport={"width": 1400, "height": 1400}, timezone_id="Pacific/Auckland"
    )
    context.set_default_timeout(180_000)  # a busy machine is no failure
    path, problems = tmp_path / "report.html", []

    def on_console(message):
        if message.type == "error":
            problems.append(message.text)

    def on_request(request):
        if not request.url.startswith((path.as_uri(), "blob:", "data:")):
            problems.append(request.url)

    def opened(result, chosen=None):
        if isinstance(result, Difference):
            write_difference(result, "<i>first", "second", path)
        else:
            views.write_report(result, path, chosen)
        page = context.new_page()
        page.on("console", on_console)
        page.on("request", on_request)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-row]")
        return page

    yield opened
    context.close()
    assert problems == []


@pytest.fixture(scope="session")
def example_plans():
    with pytest.warns(UserWarning, match="no due date is given|read for the plan"):
        shop = jsspmo.load(ROOT / "examples/plant.xlsx")
    return jsspmo.solve(shop, 1, max_evaluations=30_000)
