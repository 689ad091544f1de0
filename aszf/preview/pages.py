"""The documents that the preview can show: the terms, and what their release would produce."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta

from jinja2 import Environment, StrictUndefined

from archive.store import Archive
from aszf.views.assessment import timeline_steps
from aszf.workflows.change import predecessor
from aszf.workflows.release.merging import SourcedTerms
from aszf.workflows.release.planning import ReleasePlan, plan_release
from builder.contracts.offer import Offer
from builder.contracts.summary import Summaries
from builder.findings import Finding, warning
from builder.law import deadlines
from builder.library.wording import load_phrases
from builder.merge.trees import read_tree
from builder.messages import _, language
from builder.model import Document
from builder.render.html import render_html
from builder.render.look import load_look
from builder.workspace import TEMPLATES, Workspace
from notify.assessment.report import audience_text, consequence_text, report
from notify.assessment.variants import variants
from notify.diff import compare
from notify.redline import redline

LEAD = timedelta(40)
"""The least time to the release date that the preview assumes, enough for posting letters."""


@dataclass(frozen=True, slots=True)
class PageRequest:
    """What the browser asks to see: which document, for which plan and release date."""

    show: str
    plan: str
    effective: date | None
    today: date

    @classmethod
    def of(cls, query: Mapping[str, str], today: date | None) -> "PageRequest":
        effective = None
        with suppress(ValueError):
            effective = date.fromisoformat(query.get("effective", ""))
        # A year that is still being typed, such as 0020, is no choice yet.
        effective = effective if effective and 2000 <= effective.year < 2200 else None
        show = query.get("show") or ("redline" if query.get("redline") == "1" else "terms")
        return cls(show, query.get("plan", ""), effective, today or deadlines.today())


@dataclass(frozen=True, slots=True)
class PreviewPage:
    """One rendered document of the preview, with its findings."""

    html: str
    findings: Sequence[Finding] = ()
    plans: Sequence[tuple[str, str]] = ()
    """The id and the name of each plan for which this kind of document can be shown."""
    plan: str = ""
    effective: date | None = None


def fill_template(template: str, **values: object) -> str:
    source = (TEMPLATES / "preview" / template).read_text(encoding="utf-8")
    page = Environment(autoescape=True, undefined=StrictUndefined).from_string(source)
    return page.render(language=language(), **values)


def page_of(workspace: Workspace, terms: Document, request: PageRequest) -> PreviewPage:
    archive = Archive(workspace, terms.provider.id)
    match request.show:
        case "redline":
            return _redline(archive, terms)
        case "summary":
            return _summary(workspace, terms, request.plan)
        case "notice" | "timeline":
            effective = request.effective or _next_day(archive, request.today)
            dated = replace(terms, effective=effective, draft=False)
            working = SourcedTerms(dated, read_tree(workspace, terms.provider.id))
            plan = plan_release(archive, working, request.today, None)
            is_notice = request.show == "notice"
            page = _notice(workspace, plan, request.plan) if is_notice else _timeline(plan)
            return replace(page, findings=(*plan.findings, *page.findings), effective=effective)
    return PreviewPage(_html(workspace, terms, origins=True))


def _html(workspace: Workspace, document: Document, *, origins: bool = False) -> str:
    look = load_look(workspace, document.provider)
    return render_html(document, look, origins=origins).decode()


def _remark(message: str) -> PreviewPage:
    return PreviewPage(fill_template("overview.html", remark=message, steps=(), changes=()))


def _next_day(archive: Archive, today: date) -> date:
    latest = (version.effective_from for version in archive.versions())
    return deadlines.add_months(max([today + LEAD, *latest]).replace(day=1), 1)


def _redline(archive: Archive, terms: Document) -> PreviewPage:
    workspace, previous = archive.workspace, predecessor(archive)
    if previous is None:
        message = _("There is no release to compare with yet. Run `aszf release` first.")
        return PreviewPage(_html(workspace, terms, origins=True), [warning("no-release", message)])
    phrases = load_phrases("redline", workspace, terms.provider.id)
    marked = redline(compare(previous.document(), terms), phrases=phrases)
    return PreviewPage(_html(workspace, marked, origins=True))


def _named(plans: Sequence[str], *versions: Document) -> list[tuple[str, str]]:
    names = {key: plan.name for terms in versions for key, plan in terms.prices.plans.items()}
    return [(key, f"{names.get(key, key)} ({key})") for key in plans]


def _summary(workspace: Workspace, terms: Document, wanted: str) -> PreviewPage:
    plans = terms.prices.plans
    if not plans:
        return _remark(_("A summary needs a plan in plans.toml. Run `aszf prices adopt`."))
    key = wanted if wanted in plans else next(iter(plans))
    offer = Offer(terms.prices, key, plans[key], signed=terms.effective)
    summary = Summaries(workspace, terms).of(offer, terms.effective)
    return PreviewPage(_html(workspace, summary), (), _named(list(plans), terms), key)


def _notice(workspace: Workspace, plan: ReleasePlan, wanted: str) -> PreviewPage:
    assessment = plan.assessment
    if assessment is None:
        return _remark(_("This is the baseline, which needs no notice."))
    if not assessment.amendments or assessment.kind != "change":
        return _remark(_("No subscriber needs a notice of the sources as they stand."))
    found = variants(assessment)
    by_plan = {key: variant for variant in found for key in (*variant.plans, *variant.options)}
    variant = by_plan.get(wanted, found[0])
    old, new = assessment.comparison.old, replace(assessment.comparison.new, draft=True)
    notice = plan.related.notice(workspace, replace(assessment.comparison, new=new), variant)
    plans = [("", _("subscribers whose plan is not given")), *_named(list(by_plan), old, new)]
    return PreviewPage(_html(workspace, notice), (), plans, wanted if wanted in by_plan else "")


def _timeline(plan: ReleasePlan) -> PreviewPage:
    changes = [
        (one.place, consequence_text(one.consequence), audience_text(one.plans, one.services))
        for one in (report(plan.assessment) if plan.assessment else ())
    ]
    steps = timeline_steps(plan.timeline)
    return PreviewPage(fill_template("overview.html", remark="", steps=steps, changes=changes))
