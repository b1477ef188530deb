"""Keep everybody else out: other users of the machine, and other sites in the user's browser.

The token is in the address of the page and in the path of all else. A cookie would reach every local server.
"""

import hmac

from flask import Flask, Response, abort, request

LARGEST_REQUEST = 1_000_000  # bytes
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data: blob:; style-src 'self'; "
        "style-src-attr 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),  # drawings place their arcs with style attributes
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(app: Flask, token: str) -> None:
    """The checks come before routing, so that even an unknown address needs the token."""
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST

    @app.before_request
    def check() -> None:
        port = request.environ["SERVER_PORT"]
        hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}
        if request.headers.get("Host", "") not in hosts:
            abort(403, "this server answers only to 127.0.0.1.")
        if request.headers.get("Origin", f"http://{request.host}") != f"http://{request.host}":
            abort(403, "requests from other sites are refused.")
        given = request.args.get("token", "") if request.path == "/" else request.path.split("/")[1]
        if not hmac.compare_digest(given.encode(), token.encode()):
            abort(403, "the token is missing or wrong. Open the whole address that `enrich open` printed.")
        if (request.content_length or 0) > LARGEST_REQUEST:
            abort(413)

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
