"""The preview's web server. It serves no file of the workspace, only what it renders."""

import json
from contextlib import suppress
from datetime import date
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from aszf.preview.pages import fill_template
from aszf.preview.views import Views
from builder.findings import refusal
from builder.messages import _
from builder.workspace import TEMPLATES, Workspace

_FOLDER = TEMPLATES / "preview"
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; font-src data:; "
    "frame-ancestors 'self'"
)


class PreviewServer(ThreadingHTTPServer):
    """The HTTP server of `aszf preview`. It listens on loopback only; port 0 picks a free one."""

    def __init__(
        self, workspace: Workspace, port: int = 0, editor: str = "vscode", today: date | None = None
    ) -> None:
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError:
            message = _("Port {port} is in use or not allowed. Choose another with --port.")
            raise refusal("port", message.format(port=port)) from None
        self.views = Views(workspace, editor, today)

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/"


def _front_page() -> str:
    words = {
        "title": _("Preview"),
        "provider": _("Provider"),
        "show": _("Document"),
        "plan": _("Plan"),
        "effective": _("In force from"),
        "edit": _("Open in the editor"),
        "findings": _("Findings"),
        "document": _("The document"),
        "stopped": _("The preview has stopped. Run `aszf preview` again."),
    }
    documents = {
        "terms": _("The terms"),
        "redline": _("Changes since the latest release"),
        "notice": _("The coming notice"),
        "summary": _("Contract summary"),
        "timeline": _("Deadlines and consequences"),
    }
    return fill_template("index.html", words=words, documents=documents)


class _Handler(BaseHTTPRequestHandler):
    server: PreviewServer

    def do_GET(self) -> None:
        # Another site's name could be made to point here, to read unpublished terms.
        if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
            return
        address, views = urlsplit(self.path), self.server.views
        query = {key: values[0] for key, values in parse_qs(address.query).items()}
        match address.path:
            case "/":
                self._answer("text/html", _front_page())
            case "/frame":
                self._answer("text/html", '<!DOCTYPE html><html lang="hu"></html>')
            case "/preview.js":
                self._answer("text/javascript", (_FOLDER / "preview.js").read_text("utf-8"))
            case "/version":
                self._answer("text/plain", views.version())
            case "/view":
                self._answer("application/json", json.dumps(views.view(query)))
            case _:
                self.send_error(HTTPStatus.NOT_FOUND)

    def _answer(self, media_type: str, content: str) -> None:
        body = content.encode()
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Content-Security-Policy", _POLICY)
        self.send_header("Cache-Control", "no-store")
        with suppress(ConnectionError):
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        """Log no request, since the page polls several times a second."""
