"""What the preview shows for one provider, and how it notices a saved file."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from threading import Lock
from urllib.parse import quote

from aszf.preview.pages import PageRequest, page_of
from builder.checks import check_provider
from builder.files.build_cache import save_stamp
from builder.files.system_errors import file_fault
from builder.findings import Finding, Refusal
from builder.model import Document
from builder.resolve import resolve_terms
from builder.workspace import Workspace


class Views:
    """Answers the preview page's requests. `editor` is its links' URL scheme, like "vscode"."""

    def __init__(self, workspace: Workspace, editor: str, today: date | None) -> None:
        self.workspace, self.editor, self.today = workspace, editor, today
        self._lock = Lock()

    def version(self) -> str:
        """Return a stamp, for the page to poll, that changes with any source or the archive."""
        return save_stamp((*self.workspace.source.rglob("*"), *self.workspace.archive.glob("*/*")))

    def view(self, query: Mapping[str, str]) -> dict[str, object]:
        """The page, if one can be made, with the findings and what else can be chosen.

        Checking takes longest, so `part` can ask for the `text` with only the page's own findings,
        and then for the `checks` without a page.
        """
        part = query.get("part")
        version, provider, page = self.version(), query.get("provider", ""), None
        providers: list[str] = []
        findings: list[Finding] = []
        with self._lock:
            try:
                providers = self.workspace.provider_ids()
                provider = provider if provider in providers else providers[0]
                if part == "text":
                    terms: Document | None = resolve_terms(self.workspace, provider)[0]
                else:
                    terms, findings = check_provider(self.workspace, provider)
                if terms and part != "checks":
                    page = page_of(self.workspace, terms, PageRequest.of(query, self.today))
                    findings = [*page.findings, *findings]
            except Refusal as refused:
                findings += refused.findings
            except OSError as fault:
                findings.append(file_fault(fault))
        root = quote(self.workspace.root.resolve().as_posix().lstrip("/"), safe="/:")
        return {
            "version": version,
            "provider": provider,
            "providers": providers,
            "html": page and page.html,
            "plans": page.plans if page else [],
            "plan": page.plan if page else "",
            "effective": str(page.effective) if page and page.effective else "",
            "editor": f"{self.editor}://file/{root}/",
            "findings": [asdict(finding) | {"text": str(finding)} for finding in findings],
        }
