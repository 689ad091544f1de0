"""Rendering the documents of a release on every core."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from itertools import count
from typing import Self

from builder.contracts.summary_pdf import render_summaries
from builder.files.names import summary_file
from builder.findings import Refusal
from builder.model import Document
from builder.render import render
from builder.render.front import has_cover
from builder.render.look import Look, load_look
from builder.render.pdf import prepare_pdf
from builder.render.pdf.compaction import compact
from builder.runtime.progress import Progress
from builder.runtime.threads import worker_count
from builder.workspace import Workspace


class Rendering:
    """Collects a release's documents and renders them, the PDFs in other threads.

    The terms and their redline are typeset one after the other by one compiler, so that the
    redline reuses the terms' layout. Short PDFs given to `add` wait for them, since Typst forgets
    a layout after ten other compilations. The summaries, which `files` makes last, do not wait.
    """

    def __init__(self, look: Look) -> None:
        self._look = look
        self._long_pool = ThreadPoolExecutor(1)
        self._pool = ThreadPoolExecutor(worker_count())
        self._long: list[tuple[Document, Future[bytes]]] = []
        self._pdfs: dict[str, Future[bytes]] = {}
        self._others: list[tuple[str, Document, str]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_fault: object) -> None:
        self._long_pool.shutdown(cancel_futures=True)
        self._pool.shutdown(cancel_futures=True)

    def start_long_pdf(self, document: Document) -> Future[bytes]:
        """Start typesetting the terms or a redline, unless that very document is under way."""
        started = next((pdf for known, pdf in self._long if known == document), None)
        if not started:
            started = self._long_pool.submit(prepare_pdf([document], self._look))
            self._long.append((document, started))
        return started

    def add(self, stem: str, document: Document, forms: Sequence[str]) -> None:
        """Queue the files `stem`.pdf, `stem`.docx and so on, and start the PDF."""
        if "pdf" in forms:
            typeset: Callable[[], bytes]
            if has_cover(document):
                typeset = self.start_long_pdf(document).result
            else:
                typeset = self._after_long_pdfs(prepare_pdf([document], self._look))
            self._pdfs[f"{stem}.pdf"] = self._pool.submit(lambda: compact(typeset()))
        self._others += [(f"{stem}.{form}", document, form) for form in forms if form != "pdf"]

    def _after_long_pdfs(self, typeset: Callable[[], bytes]) -> Callable[[], bytes]:
        started = [pdf for _document, pdf in self._long]

        def later() -> bytes:
            wait(started)
            return typeset()

        return later

    def files(self, workspace: Workspace, terms: Document, progress: Progress) -> dict[str, bytes]:
        """Finish all that was queued, add each plan's contract summary, and return them by name."""
        steps, total = count(1), len(self._others) + len(terms.prices.plans) + len(self._pdfs)

        def step(*_own: int) -> None:
            progress(next(steps), total)

        files = {}
        for name, document, form in self._others:
            files[name] = render(document, self._look, form)
            step()
        for plan, pdf in render_summaries(workspace, terms, self._look, progress=step).items():
            files[summary_file(plan)] = compact(pdf)
        for name, started in self._pdfs.items():
            files[name] = started.result()
            step()
        return files


@contextmanager
def rendering_ahead(workspace: Workspace, terms: Document) -> Iterator[Rendering | None]:
    """Start on the terms' PDF, which takes longest, while the release is still being judged.

    Yields None where the templates have a fault. The release reports that after its own errors.
    """
    with ExitStack() as stack:
        try:
            rendering = stack.enter_context(Rendering(load_look(workspace, terms.provider)))
            rendering.start_long_pdf(terms)
        except Refusal:
            rendering = None
        yield rendering
