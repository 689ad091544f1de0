"""The files of a release, by their names under the bag's data/."""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date

from aszf.workflows.release.related import RelatedReleases
from aszf.workflows.release.rendering import Rendering
from builder.library.wording import load_phrases
from builder.merge.trees import Tree, read_tree
from builder.model import Document
from builder.model.stored import dump_document
from builder.render.look import load_look
from builder.runtime.progress import Progress, no_progress
from builder.settings.prices import PriceList
from builder.workspace import Workspace
from notify.assessment.assessed import Assessment
from notify.assessment.audience import Audience
from notify.assessment.report import report_json
from notify.assessment.variants import GENERAL, variants
from notify.diff import Comparison
from notify.diff.records import comparison_json
from notify.redline import redline

FORMAT = 1
"""The format version of notices.json, changes.json and assessment.json."""

_PUBLISHED = ("pdf", "docx", "html")


def source_snapshot(workspace: Workspace, provider_id: str) -> dict[str, bytes]:
    return as_archived(read_tree(workspace, provider_id))


def as_archived(tree: Tree) -> dict[str, bytes]:
    return {f"sources/{name}": content for name, content in tree.items()}


def release_files(
    workspace: Workspace,
    terms: Document,
    assessment: Assessment | None,
    today: date,
    *,
    since: Comparison | None = None,
    related: RelatedReleases | None = None,
    finish: Callable[[bytes], bytes] = lambda pdf: pdf,
    progress: Progress | None = None,
    started: Rendering | None = None,
) -> dict[str, bytes]:
    """Render all of a bag's files but the sources, by name. `finish` seals each PDF.

    With an `assessment` the notices and the NMHH pack are included, and with `since`, the
    comparison with the day before, the redline. `started` is a rendering with the look of
    `workspace`, which may have begun on the terms.
    """
    files = {}
    with started or Rendering(load_look(workspace, terms.provider)) as rendering:
        # The two long PDFs come first, so that Typst sets them while all the rest is written.
        rendering.add("aszf", terms, _PUBLISHED)
        if since is not None:
            phrases = load_phrases("redline", workspace, terms.provider.id)
            rendering.add("redline", redline(since, phrases=phrases), _PUBLISHED)
            files["changes.json"] = _json(comparison_json(since))
        files["document.json"] = dump_document(terms)
        if assessment:
            related = related or RelatedReleases(today)
            notices = related.notices(workspace, assessment.comparison, variants(assessment))
            for variant, notice in notices:
                stem = f"notices/{variant.name}/notice"
                rendering.add(stem, notice, (*_PUBLISHED, "txt"))
                files[f"{stem}.json"] = dump_document(replace(notice, prices=PriceList()))
            for name, document in related.pack(workspace, assessment, today).items():
                rendering.add(f"nmhh/{name}", document, ("pdf", "docx"))
            files["notices.json"] = _json(_notices(assessment))
            files["assessment.json"] = _json({"kind": assessment.kind, **report_json(assessment)})
        files |= rendering.files(workspace, terms, progress or no_progress)
    files = {name: finish(data) if name.endswith(".pdf") else data for name, data in files.items()}
    if assessment:
        files["nmhh/aszf.pdf"] = files["aszf.pdf"]
        for form in (*_PUBLISHED, "txt") if variants(assessment) else ():
            files[f"notice.{form}"] = files[f"notices/{GENERAL}/notice.{form}"]
    return files


def _notices(assessment: Assessment) -> dict[str, object]:
    """Return the content of notices.json, which tells delivery which notice each plan gets."""
    old, new = assessment.comparison.old, assessment.comparison.new
    found = variants(assessment)
    facts = (fact for one in assessment.amendments for fact in one.facts if fact.successor)
    moves = {fact.plan: {"successor": fact.successor} for fact in facts}
    chosen = {plan: variant.name for variant in found for plan in variant.plans}
    audience = Audience.of(old, new)
    combined = [(*held, one.name) for one in found for held in one.combinations]
    chosen |= {own[0]: name for base, own, name in combined if not base and len(own) == 1}
    with_options = {
        "options": list(audience.options),
        "combinations": [
            {"plan_variant": base or None, "options": own, "variant": name}
            for base, own, name in combined
        ],
    }
    return {
        "effective": str(new.effective),
        "notice_required": assessment.kind == "change",
        "variants": {
            variant.name: {"plans": variant.plans, "may_terminate": variant.may_terminate}
            for variant in found
        },
        "plans": {
            plan: {"name": name, "variant": chosen.get(plan), **moves.get(plan, {})}
            for plan, name in {**audience.names, **audience.options}.items()
            # Whoever has such a plan after all is reported, and gets the general notice.
            if plan not in assessment.vacant
        },
        "general": GENERAL,
        # Its campaign leaves a record in the archive, which those of version 0.1.0 did not.
        "campaign_record": True,
        **(with_options if audience.options else {}),
    }


def _json(content: Mapping[str, object]) -> bytes:
    return json.dumps({"format": FORMAT, **content}, ensure_ascii=False, indent=1).encode() + b"\n"
