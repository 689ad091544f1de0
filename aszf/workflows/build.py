"""Building the drafts under build/."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from builder.files import build_cache
from builder.files.names import summary_file
from builder.files.outputs import KEPT, RECORD, OutputFolder
from builder.files.system_errors import file_fault
from builder.findings import Finding, Refusal, refuse_errors
from builder.runtime.progress import Progress
from builder.runtime.threads import worker_count
from builder.workspace import Workspace

_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Built:
    provider: str
    files: tuple[Path, ...]
    findings: tuple[Finding, ...]
    """The warnings. An error refuses the build instead."""
    unchanged: bool
    """Whether the files were already up to date, so that nothing was built."""


@dataclass(frozen=True)
class Build:
    providers: tuple[Built, ...]


def build(
    workspace: Workspace,
    provider: str | None = None,
    *,
    force: bool = False,
    progress: Progress | None = None,
) -> Build:
    """Write build/ID/aszf.{pdf,docx,html} and the summaries, marked as drafts.

    A provider with errors keeps its earlier files. The others are built before it is refused.
    One whose files are up to date is skipped, unless `force` is set. A built file that was
    edited by hand is first copied to build/ID/kept/, with a warning.
    """
    return _build(workspace, provider, build_cache.tool_fingerprint(), force, progress)


def builds_at_each_save(
    workspace: Workspace, provider: str | None = None, *, force: bool = False
) -> Iterator[Build | Refusal]:
    """Build now, and again whenever a source is saved. A fault is yielded, and ends nothing.

    Typst and the readers of text remember their work, so the later builds are quicker.
    """
    from builder.render.pdf.compiler import keeping_short_pdfs

    workspace.provider_ids(provider)
    # Taken once: after an upgrade, this process still runs the code that it has loaded.
    tool = build_cache.tool_fingerprint()
    with keeping_short_pdfs():
        for _save in _saves(workspace):
            try:
                yield _build(workspace, provider, tool, force, None)
            except Refusal as refused:
                yield refused
            except OSError as fault:
                yield Refusal(file_fault(fault))
            force = False


def _saves(workspace: Workspace) -> Iterator[None]:
    """Yield once at the start, and then whenever a source has been saved since the last yield."""
    last = None
    while True:
        started = time.monotonic()
        try:
            sources = (path for path in workspace.source.rglob("*") if path.is_file())
            stamp = build_cache.save_stamp(
                path for path in sources if not workspace.is_litter(path)
            )
        except OSError:
            # A folder can vanish while it is listed, as when git changes branch.
            stamp = ""
        if stamp == last:
            # A large workspace is looked at less often, so that waiting keeps no core busy.
            time.sleep(max(_POLL_SECONDS, 10 * (time.monotonic() - started)))
        else:
            last = stamp
            yield


def _build(
    workspace: Workspace, provider: str | None, tool: str, force: bool, progress: Progress | None
) -> Build:
    ids = workspace.provider_ids(provider)
    built: dict[str, Built] = {}
    errors: list[Finding] = []
    running: deque[Callable[[], Built]] = deque()
    workers = worker_count()

    def finish(until: int) -> None:
        while len(running) > until:
            try:
                done = running.popleft()()
                built[done.provider] = done
            except Refusal as refused:
                errors.extend(refused.findings)
            if progress:
                progress(len(built), len(ids))

    with ThreadPoolExecutor(workers) as pool:
        for provider_id in ids:
            inputs = tool + build_cache.source_fingerprint(workspace, provider_id)
            known = (
                None if force else build_cache.cached_build(workspace.build / provider_id, inputs)
            )
            if known:
                built[provider_id] = Built(provider_id, tuple(known[0]), tuple(known[1]), True)
                continue
            try:
                running.append(_start(workspace, provider_id, inputs, pool))
            except Refusal as refused:
                errors.extend(refused.findings)
            finish(until=workers)
        finish(until=0)
    refuse_errors(dict.fromkeys(errors))
    return Build(tuple(built[provider_id] for provider_id in ids))


def _start(
    workspace: Workspace, provider_id: str, inputs: str, pool: ThreadPoolExecutor
) -> Callable[[], Built]:
    """Start one provider's build, and return the function that waits for it and writes the files.

    Typst takes longest, so it is started first, and the checks and other formats run meanwhile.
    """
    from builder.render import render
    from builder.render.look import load_look
    from builder.render.pdf import prepare_pdf
    from builder.resolve import resolve_terms

    terms, findings = resolve_terms(workspace, provider_id)
    look = load_look(workspace, terms.provider)
    # After an error, typesetting would only delay its report.
    has_errors = any(finding.severity == "error" for finding in findings)
    early = None if has_errors else pool.submit(prepare_pdf([terms], look))

    from builder.checks import check_resolved
    from builder.contracts.summary_pdf import render_summaries

    findings = check_resolved(workspace, terms, findings)
    refuse_errors(findings)
    pdf = early or pool.submit(prepare_pdf([terms], look))
    summaries = pool.submit(render_summaries, workspace, terms, look)
    files = {f"aszf.{form}": render(terms, look, form) for form in ("docx", "html")}

    def finish() -> Built:
        folder, everything = workspace.build / provider_id, {"aszf.pdf": pdf.result()} | files
        everything |= {summary_file(plan): made for plan, made in summaries.result().items()}
        output = OutputFolder(folder, folder / KEPT, folder / RECORD)
        kept = output.write(everything, earlier=build_cache.last_outputs(folder))
        # A source that was saved during the build may or may not be in these files.
        if inputs.endswith(build_cache.source_fingerprint(workspace, provider_id)):
            build_cache.record_build(folder, inputs, everything, findings)
        paths = tuple(folder / name for name in everything)
        return Built(provider_id, paths, (*findings, *kept), False)

    return finish
