import warnings

import pytest
from lxml import html
from made_up import made_up_text

from skstylo import SkstyloWarning, load_corpus
from skstylo.report import write_report


class Report:
    """A saved report, read without a browser."""

    def __init__(self, path):
        self.path = path
        self.source = path.read_text(encoding="utf-8")
        self.root = html.fromstring(self.source)

    def texts(self, xpath):
        return [" ".join(node.text_content().split()) for node in self.root.xpath(xpath)]

    def text(self, id):
        return self.texts(f"//*[@id='{id}']")[0]

    def rows(self, xpath):
        rows = self.root.xpath(f"{xpath}//tr[not(parent::thead)]")
        return [[" ".join(cell.text_content().split()) for cell in row] for row in rows]

    @property
    def headline(self):
        return self.texts("//h1")[0]

    @property
    def gaps(self):
        return {node.getparent().get("id"): node.text for node in self.root.xpath("//p[@class='gap']")}


@pytest.fixture(scope="session")
def report_on(tmp_path_factory):
    """Write a report and read it back. Its warnings are looked for in the page."""

    def write(corpus, **options):
        path = tmp_path_factory.mktemp("report") / "report.html"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SkstyloWarning)
            write_report(corpus, path, **options)
        return Report(path)

    return write


@pytest.fixture(scope="session")
def known(novels):
    return load_corpus(novels)


@pytest.fixture(scope="session")
def unknown(tmp_path_factory):
    """A text by a candidate, one by a stranger, and one that is too short to judge."""
    folder = tmp_path_factory.mktemp("unknown")
    for name, author, length in [
        ("letter", "eliot", 3000),
        ("scrap", "austen", 120),
        ("tract", "hardy", 3000),
    ]:
        (folder / f"{name}.txt").write_text(made_up_text(author, name, length), encoding="utf-8")
    return load_corpus(folder)


@pytest.fixture(scope="session")
def report(report_on, known, unknown):
    return report_on(known, unknown=unknown)


@pytest.fixture
def visit(browser):
    """Open a report. The test fails if the page logs anything, throws, or asks for anything but itself."""
    pages, troubles = [], []

    def open_page(report, width=1280, height=800, **options):
        address = report.path.as_uri()
        page = browser.new_page(viewport={"width": width, "height": height}, **options)
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", lambda error: troubles.append(str(error)))
        page.on("request", lambda request: request.url == address or troubles.append(request.url))
        page.goto(address)
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert troubles == []
