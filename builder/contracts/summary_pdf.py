"""Rendering the contract summary of each plan as a PDF, and checking its layout."""

from collections.abc import Callable, Collection, Iterator

from builder.contracts.offer import Offer
from builder.contracts.summary import Summaries, layout_faults
from builder.findings import Finding, refuse_errors
from builder.model import Document
from builder.render.look import Look
from builder.render.pdf import prepare_pdf
from builder.runtime.progress import Progress, no_progress
from builder.runtime.threads import in_threads
from builder.workspace import Workspace


def render_summaries(
    workspace: Workspace,
    terms: Document,
    look: Look,
    *,
    only: Collection[str] = (),
    progress: Progress = no_progress,
) -> dict[str, bytes]:
    """Return the PDFs by plan id, dated like the terms; refuse any that breaks the layout rules."""
    if not terms.prices.plans:
        return {}
    summaries = Summaries(workspace, terms)
    plans = {key: plan for key, plan in terms.prices.plans.items() if not only or key in only}

    def written() -> Iterator[tuple[str, Document, Callable[[], bytes]]]:
        for plan_id, plan in plans.items():
            offer = Offer(terms.prices, plan_id, plan, signed=terms.effective)
            summary = summaries.of(offer, terms.effective)
            yield plan_id, summary, prepare_pdf([summary], look)

    files: dict[str, bytes] = {}
    faults: list[Finding] = []
    for plan_id, summary, pdf in in_threads(lambda job: (job[0], job[1], job[2]()), written()):
        files[plan_id] = pdf
        faults += layout_faults(pdf, summary, plans[plan_id])
        progress(len(files), len(plans))
    refuse_errors(faults)
    return files
