"""Refuse every request but those of the app's own page, and tell the browser what that page may do."""

import secrets
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.utils import redirect
from werkzeug.wrappers import Response

HOST = "127.0.0.1"

_HEADERS = [
    (
        "Content-Security-Policy",
        # Bars and charts are sized by style attributes, which can neither run nor fetch anything here.
        "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; "
        "img-src 'self'; connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("Cross-Origin-Opener-Policy", "same-origin"),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "same-origin"),
    ("Cache-Control", "no-store"),
]


def guarded(site: WSGIApplication, port: int, token: str) -> WSGIApplication:
    """The site, under ``/token/``. A cookie would not do: browsers show it to every port of a host."""

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        def start(status: str, headers: list[tuple[str, str]], exc_info: Any = None) -> Any:
            return start_response(status, [*headers, *_HEADERS], exc_info)

        given, slash, rest = environ["PATH_INFO"].removeprefix("/").partition("/")
        if reason := _refusal(environ, port, secrets.compare_digest(given.encode(), token.encode())):
            return Response(reason, 403)(environ, start)
        if not slash:
            return redirect(f"/{token}/")(environ, start)
        return site({**environ, "SCRIPT_NAME": f"/{token}", "PATH_INFO": f"/{rest}"}, start)

    return respond


def _refusal(environ: WSGIEnvironment, port: int, has_token: bool) -> str | None:
    host = HOST if port == 80 else f"{HOST}:{port}"
    # Another site can make its own name point to this computer.
    if environ.get("HTTP_HOST") != host:
        return f"Refused: this app answers only under the name {HOST}."
    if (
        environ.get("HTTP_ORIGIN", f"http://{host}") != f"http://{host}"
        or environ.get("HTTP_SEC_FETCH_SITE", "none") not in ("none", "same-origin")
        or not environ.get("HTTP_REFERER", f"http://{host}/").startswith(f"http://{host}/")
    ):
        return "Refused: the request comes from another site's page. Paste the address into the address bar."
    if not has_token:
        return "Refused: open the whole address that `skstylo app` printed. It is new at each start."
    return None
