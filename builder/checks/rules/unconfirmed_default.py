"""Reports a promise or fact that the library prints for a provider who has not confirmed it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.files.text import read_text
from builder.findings import Origin, Refusal
from builder.library.base import known_bases
from builder.library.questions import (
    default_questions,
    line_of_question,
    setting_line,
    statement_questions,
)
from builder.messages import _
from builder.model import Parameter
from builder.settings.provider import Library, Provider
from builder.settings.toml import line_of, parse_toml
from builder.workspace import STARTER, Workspace

DECIDED_CLAUSES = {
    "billed_in_advance": "szamlazasi-idoszak",
    "billing_unit_seconds": "szamlazasi-egyseg",
    "conciliation_pledge": "bekeltetes",
    "indexation": "ok-inflacio",
    "nomadic": "segelyhivas-helye",
    "peak_hours": "dijazasi-idoszakok",
    "premium_rates": "emelt-dijas-szamok",
    "service_area": "szolgaltatasi-terulet",
}
"""For each default that is not printed itself, the id of the library clause that it decides."""

_DEFAULTS = "aszf_source/aszf.toml"


def find(analysis: Analysis) -> Iterator[Fault]:
    if not (sources := analysis.sources):
        return
    workspace, provider = Workspace(sources.root), analysis.document.provider
    file = workspace.name(workspace.provider_folder(provider.id) / "provider.toml")
    source = "\n".join(sources.lines(file))
    own = Provider.model_validate(parse_toml(source, file))
    from_library = {
        clause.id
        for clause in analysis.clauses
        if not clause.origin.file.startswith("aszf_source/providers/")
        and _is_in_library(clause.origin.file)
    }
    printed = {
        node.name.removeprefix("terms.")
        for _start, _end, node in analysis.prose.computed
        if isinstance(node, Parameter) and node.name.startswith("terms.")
    } | {name for name, clause_id in DECIDED_CLAUSES.items() if clause_id in from_library}

    def fault(name: str, message: str) -> Fault:
        if not (line := line_of_question(source, name)):
            more = _("`aszf provider questions -p {id}` writes every question into this file.")
            message += " " + more.format(id=provider.id)
        return Fault(Origin(file, line or line_of(source, ["terms"])), message)

    for name, question in default_questions().items():
        value = provider.terms.get(name)
        is_answered = name in own.terms or own.confirmed.get(name) == value
        if name in printed and not is_answered and _is_default(workspace, name, value):
            message = _(
                "{question} The terms use the library's default. Confirm or correct it under "
                "[terms], with no # before it: `{setting}`."
            ).format(question=question.text, setting=setting_line(name, value))
            yield fault(name, message)
    statements: Mapping[str, str] = {}
    with suppress(Refusal):  # `unusable-wording` reports it.
        statements = statement_questions(workspace, provider.id) if from_library else {}
    for clause in analysis.clauses:
        is_confirmed = own.confirmed.get(clause.id) in (True, "igen")
        if clause.id in from_library and clause.id in statements and not is_confirmed:
            message = _(
                "{question} The terms say so ({place}). If it is true, write `{setting}` under "
                "[confirmed]; if not, replace that clause with an override."
            ).format(
                question=statements[clause.id],
                place=clause.citation,
                setting=setting_line(clause.id, True),
            )
            yield fault(clause.id, message)


@cache
def _is_in_library(file: str) -> bool:
    """Whether the shipped clause library has a file of this name.

    An id would not tell, since the team's own chapters may use the same ids for their own words.
    """
    return (STARTER.parent / file).is_file()


def _is_default(workspace: Workspace, name: str, value: object) -> bool:
    """Whether `value` is the library's default for `name`, in this or an earlier library.

    A value that the team has changed in aszf.toml is not: it is their answer for all providers.
    """
    earlier = (base.files.get(_DEFAULTS, b"").decode() for base in known_bases(workspace))
    sources = (read_text(STARTER / "aszf.toml"), *earlier)
    return value is not None and any(_defaults(one).get(name) == value for one in sources)


@cache
def _defaults(source: str) -> Mapping[str, object]:
    return Library.model_validate(parse_toml(source, _DEFAULTS)).terms
