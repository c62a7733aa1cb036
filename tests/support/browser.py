"""Fixtures for the system's Chromium: `from support.browser import browser, page  # noqa: F401`."""

import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

# Without these, Chromium calls its maker's servers at every start.
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="module")
def browser():
    # Not for the session: while Playwright runs, its event loop keeps asyncio.run() from working.
    with launched() as chromium:
        yield chromium


@contextmanager
def launched():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if found is None:
        pytest.skip("Chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=found, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A blank page that can reach servers on loopback."""
    with browser.new_context(viewport={"width": 1366, "height": 900}) as context:
        yield context.new_page()


@contextmanager
def opened_offline(browser, path):
    """The file, opened with the network off. Any console error or request fails the test."""
    faults = []

    def on_console(message):
        if message.type in ("error", "warning"):
            faults.append(message.text)

    def on_request(request):
        if urlsplit(request.url).scheme not in ("file", "data", "blob"):
            faults.append(f"requested {request.url}")

    with browser.new_context(viewport={"width": 1366, "height": 900}, offline=True) as context:
        opened = context.new_page()
        opened.on("console", on_console)
        opened.on("request", on_request)
        opened.on("pageerror", lambda error: faults.append(error.stack or error.message))
        opened.goto(path.resolve().as_uri())
        # The report unpacks its data after it has loaded.
        opened.wait_for_function("() => !document.querySelector('nav[data-drawn][hidden]')")
        assert faults == []
        yield opened
    assert faults == []


def rows(page, selector):
    """The text of each cell of a table's body."""
    return page.eval_on_selector_all(
        f"{selector} tbody tr", "rows => rows.map(r => [...r.cells].map(c => c.textContent))"
    )


def lanes(page, view=None):
    """The names on a Gantt chart's bars, by lane, after turning to `view`."""
    if view:
        page.click(f"[data-view={view}]")
    return dict(
        page.eval_on_selector_all(
            ".gantt [data-lane]",
            """rows => rows.map(row => [
                row.cells[0].textContent,
                [...row.querySelectorAll('.on-bar')].map(label => label.textContent)])""",
        )
    )
