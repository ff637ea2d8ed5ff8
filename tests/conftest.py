import pytest
from browser import chromium

from ufpviz.bundled import notebooks
from ufpviz.course import site


@pytest.fixture(scope="session")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def page(browser):
    """An offline page the size of a cell's output. It fails the test on a script error or a request."""
    context = browser.new_context(
        viewport={"width": 934, "height": 600}, offline=True, reduced_motion="reduce"
    )
    opened, faults = context.new_page(), []
    opened.on("pageerror", lambda error: faults.append(str(error)))
    opened.on("request", lambda r: r.url.startswith(("file:", "data:", "blob:")) or faults.append(r.url))
    yield opened
    context.close()
    assert not faults


@pytest.fixture
def player(page, tmp_path):
    from driver import Driver  # traces its runs on import

    return Driver(page, tmp_path)


@pytest.fixture(scope="session")
def course():
    """Each notebook with its outputs, run once for all the tests in the group 'course'."""
    return {path: site.run_notebook(path) for path in notebooks()}
