import os
import re
import signal
import socket
import stat
import subprocess
import sys
import threading
import webbrowser
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import psutil
import pytest

from skstylo.app import _uploads, serving

PATHS = ["", "state", "view", "static/app.js", "report.css", "download/answer.csv", "word?word=a"]
ROWS = "//table[contains(@class, 'entries')]/tbody/tr/th/bdi"


@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP"])
@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_the_command_listens_on_this_computer_alone_and_leaves_nothing(stop, tmp_path, connect):
    command = [sys.executable, "-m", "skstylo", "app", "--no-browser", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(tmp_path)}, **pipes) as process:
        try:
            address = process.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{32}/", address)
            client, own = connect(address, tmp_path), psutil.Process(process.pid)
            sockets = (getattr(own, "net_connections", None) or own.connections)()
            assert {tuple(each.laddr) for each in sockets} == {("127.0.0.1", client.port)}
            client.put(client.do("begin", files=[])["value"], "Ann_Secret.txt", b"unpublished")
            (folder,) = tmp_path.iterdir()
            assert stat.S_IMODE(folder.stat().st_mode) == 0o700
            assert [path.read_bytes() for path in client.stored()] == [b"unpublished"]
            process.send_signal(getattr(signal, stop))
            _, said = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == 0
    assert list(tmp_path.iterdir()) == []
    assert "Secret" not in said
    assert "Traceback" not in said


@pytest.mark.parametrize(("flags", "opens"), [((), True), (("--no-browser",), False)])
def test_the_browser_is_opened_unless_that_is_declined(flags, opens, run, monkeypatch):
    opened = threading.Event()
    monkeypatch.setattr(webbrowser, "open", lambda address: address == "ADDRESS" and opened.set())
    monkeypatch.setattr("skstylo.app.serve", lambda port, ready: ready("ADDRESS"))
    assert run("app", *flags).stdout == "ADDRESS\n"
    assert opened.wait(30 if opens else 0.2) == opens


def test_a_port_is_used_if_it_is_free_and_named_if_it_is_not(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("app", "--no-browser", "--port", port)
    assert result.exit_code == 2
    assert f"Port {port} cannot be used" in result.stderr
    with serving(port) as address:
        assert address.startswith(f"http://127.0.0.1:{port}/")


def test_other_commands_do_not_load_the_server():
    code = "import sys; from skstylo.cli._app import make_app; make_app(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "skstylo.cli.commands.app" in loaded.split()
    assert not {"flask", "werkzeug", "skstylo.app"} & set(loaded.split())


def test_nothing_is_served_without_the_token(client):
    token = client.base.strip("/")
    with serving() as other:
        others_token = other.split("/")[-2]
    for start in ["/", f"/{token[:-1]}/", f"/{token}x/", f"/{others_token}/", "/%C3%A9/", f"/x/{token}/"]:
        for path in PATHS:
            response = client.request("GET", start + path)
            assert response.status == 403
            assert token.encode() not in response.body
        assert client.request("POST", f"{start}do/example", "{}").status == 403
    assert [client.request("GET", path).status for path in PATHS] == [200] * len(PATHS)
    assert client.request("GET", f"/{token}").getheader("Location") == client.base


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.test:PORT"},
        {"Host": "localhost:PORT"},
        {"Host": "127.0.0.1.other.test:PORT"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:PORT0"},
        {"Origin": "null"},
        {"Referer": "http://127.0.0.1:PORT.other.test/"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_another_host_name_or_site_is_refused_even_with_the_token(client, headers):
    headers = {name: value.replace("PORT", str(client.port)) for name, value in headers.items()}
    drop = client.do("begin", files=[])["value"]
    assert {client.request("GET", path, headers=headers).status for path in PATHS} == {403}
    assert client.do("example", headers) == 403
    assert client.put(drop, "a.txt", b"words", headers).status == 403
    assert client.texts(ROWS) == client.stored() == []


def test_another_sites_page_can_neither_read_nor_change_nor_frame_it(client, browser):
    class Site(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(
                f"<iframe src='{client.address}'></iframe><a href='{client.address}view'>link</a>"
                f"<form method=post action='{client.address}do/example'><button>form</button></form>".encode()
            )

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Site) as site, browser.new_context() as context:
        threading.Thread(target=site.serve_forever, args=(0.05,), daemon=True).start()
        page = context.new_page()
        for control in ("a", "button"):
            page.goto(f"http://127.0.0.1:{site.server_port}/")
            assert page.frames[1].locator("#page").count() == 0
            reading = "address => fetch(address + 'view').then(answer => answer.text(), () => 'refused')"
            assert page.evaluate(reading, client.address) == "refused"
            with page.expect_navigation() as navigation:
                page.click(control)
            assert navigation.value.status == 403
        site.shutdown()
    assert client.texts(ROWS) == []


def test_the_page_may_load_and_run_only_its_own_files(client):
    response = client.request("GET", "")
    policy = dict(rule.split(" ", 1) for rule in response.getheader("Content-Security-Policy").split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert policy["script-src"] == policy["connect-src"] == policy["img-src"] == "'self'"
    assert response.getheader("Cache-Control") == "no-store"
    assert client.request("GET", "static/../_guards.py").status == 404


def test_an_upload_past_a_limit_is_refused_before_it_is_sent(client):
    assert "500 MB a file, and 2,000 MB and 20,000 files in all" in client.texts("//*[@id='formats']")[0]
    for files, said in [
        ([["small.txt", 5], ["huge.txt", 500_000_001]], "Too large: huge.txt."),
        ([["part.txt", 450_000_000]] * 5, "That is too much"),
        ([["tiny.txt", 1]] * 20_001, "That is too much"),
    ]:
        assert client.do("begin", files=files) == {"ok": False}
        assert client.texts("//*[@id='message']/p")[0].startswith(said)
    drop = client.do("begin", files=[])["value"]
    assert client.put(drop, "huge.txt", b"", {"Content-Length": "500000001"}).status == 413
    assert client.put(drop, "endless.txt", None, {"Transfer-Encoding": "chunked"}).status == 411
    assert client.request("POST", "do/settings", b"", {"Content-Length": "20000000"}).status == 413
    assert client.stored() == []


@pytest.mark.parametrize(("limit", "value"), [("MAX_FILES", 2), ("MAX_TOTAL_BYTES", 12)])
def test_the_limits_hold_for_all_uploads_together(client, monkeypatch, limit, value):
    monkeypatch.setattr(_uploads, limit, value)
    drops = [client.do("begin", files=[])["value"] for _ in range(3)]
    assert [client.put(drop, "a.txt", b"words").status for drop in drops] == [200, 200, 413]
    client.do("abandon", drop=drops[0])
    assert client.put(drops[2], "a.txt", b"words").status == 200
    assert len(client.stored()) == 2


def test_an_upload_that_is_cut_short_leaves_no_half_of_a_text(client):
    drop = client.do("begin", files=[])["value"]
    with socket.create_connection(("127.0.0.1", client.port)) as connection:
        head = f"PUT {client.base}drops/{drop}?name=a.txt HTTP/1.1\r\nHost: 127.0.0.1:{client.port}\r\n"
        connection.sendall(f"{head}Content-Length: 100\r\n\r\nhalf".encode())
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(12) == b"HTTP/1.1 400"
    assert client.stored() == []


def test_files_land_in_the_private_folder_whatever_their_names_say(client, tmp_path):
    names = [
        "../up.txt",
        "../../../up.txt",
        str(tmp_path / "absolute.txt"),
        "..\\..\\back.txt",
        "C:\\drive.txt",
    ]
    names += ["", "..", "/", "a/./../b.txt", "nul\0.txt", "line\nbreak.txt", "я" * 400 + ".txt", "NUL.txt"]
    names += ["d/" * 300 + "deep.txt", "same.txt", "same.txt", "x." + "y" * 400]
    drop = client.do("begin", files=[])["value"]
    for number, name in enumerate(names):
        assert client.put(drop, name, b"%d" % number).status == 200
    (private,) = client.temporary.iterdir()
    everywhere = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert all(path.is_relative_to(private / str(drop)) for path in everywhere)
    assert sorted(int(path.read_bytes()) for path in everywhere) == list(range(len(names)))


def test_removed_texts_are_deleted_at_once(client):
    first = client.add({"Ann_One.txt": "Some words."})
    client.add({"Bob_One.txt": "Other words."})
    client.do("remove", drop=first)
    assert [path.name for path in client.stored()] == ["Bob_One.txt"]
    client.do("clear")
    assert client.stored() == []
