import http.client
import json
import tempfile
import time
from urllib.parse import urlencode, urlsplit

import pytest
from lxml import html
from made_up import made_up_text

from skstylo.app import serving


class Client:
    """Plain HTTP to the server that the test has started."""

    def __init__(self, address, temporary):
        self.address, self.temporary = address, temporary
        self.port, self.base = urlsplit(address).port, urlsplit(address).path

    def request(self, method, path, body=None, headers=()):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(
                method, path if path.startswith("/") else self.base + path, body, dict(headers)
            )
            response = connection.getresponse()
            response.body = response.read()
            return response
        finally:
            connection.close()

    def do(self, action, headers=(), **form):
        headers = {"Content-Type": "application/json", **dict(headers)}
        response = self.request("POST", f"do/{action}", json.dumps(form), headers)
        return json.loads(response.body) if response.status == 200 else response.status

    def put(self, drop, name, content, headers=()):
        return self.request("PUT", f"drops/{drop}?{urlencode({'name': name})}", content, headers)

    def add(self, files, role="known"):
        """Upload a folder's files, or a dict of names and contents, and wait until they are read."""
        if not isinstance(files, dict):
            files = {f"{files.name}/{path.name}": path.read_bytes() for path in files.iterdir()}
        files = {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}
        drop = self.do("begin", files=[[name, len(data)] for name, data in files.items()])["value"]
        for name, data in files.items():
            assert self.put(drop, name, data).status == 200
        self.do("read", drop=drop, role=role)
        self.wait()
        return drop

    def wait(self):
        while json.loads(self.request("GET", "state").body)["busy"]:
            time.sleep(0.05)

    def view(self, **query):
        self.wait()
        return html.fromstring(self.request("GET", f"view?{urlencode(query, True)}").body.decode())

    def texts(self, xpath, **query):
        return [" ".join(node.text_content().split()) for node in self.view(**query).xpath(xpath)]

    def download(self, name, **query):
        response = self.request("GET", f"download/{name}?{urlencode(query, True)}")
        assert response.getheader("Content-Disposition"), response.body
        return response.body

    def stored(self):
        return sorted(path for path in self.temporary.rglob("*") if path.is_file())


@pytest.fixture
def connect():
    return Client


@pytest.fixture
def client(tmp_path, monkeypatch):
    temporary = tmp_path / "deep" / "down" / "temporary"
    temporary.mkdir(parents=True)
    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "tempdir", str(temporary))
        server = serving()
        address = server.__enter__()
    yield Client(address, temporary)
    server.__exit__(None, None, None)


@pytest.fixture(scope="session")
def letters(tmp_path_factory):
    """A text by Eliot, and one that Austen begins and Dickens ends."""
    folder = tmp_path_factory.mktemp("letters")
    joint = f"{made_up_text('austen', 'joint', 3600)}\n{made_up_text('dickens', 'joint', 900)}"
    (folder / "joint.txt").write_text(joint, encoding="utf-8")
    (folder / "letter.txt").write_text(made_up_text("eliot", "letter", 3000), encoding="utf-8")
    return folder


@pytest.fixture
def ready(client, novels, letters):
    """A server that holds the made-up novels and the letters."""
    client.add(novels)
    client.add(letters, "asked")
    return client


@pytest.fixture
def open_tab(browser, client):
    """Open the app. The test fails if a tab logs anything, throws, or asks for anything but the app."""
    context, troubles = browser.new_context(viewport={"width": 1280, "height": 800}), []
    context.set_default_timeout(90_000)
    own = (client.address, f"blob:http://127.0.0.1:{client.port}/")
    context.on("console", lambda message: troubles.append(message.text))
    context.on("weberror", lambda error: troubles.append(str(error.error)))
    context.on("request", lambda request: request.url.startswith(own) or troubles.append(request.url))

    def open_one(query=""):
        page = context.new_page()
        page.goto(client.address + query)
        page.wait_for_selector("h1")
        return page

    yield open_one
    context.close()
    assert troubles == []
