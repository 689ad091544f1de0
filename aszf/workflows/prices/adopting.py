"""Taking the plans and fees that a provider's terms print into plans.toml."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest

from tomlkit.exceptions import TOMLKitError

from aszf.workflows.updating import write_sources
from builder.checks.provider import check_provider, check_resolved
from builder.files.stored_text import exact_encoding
from builder.files.text import read_bytes
from builder.findings import Finding, Origin, Refusal, refusal
from builder.merge.trees import scratch_copy
from builder.messages import _
from builder.model import Document
from builder.prices.adoption.left import AdoptionCase, LikeCases, group_cases
from builder.prices.adoption.placeholders import placeholders
from builder.prices.adoption.proposal import AdoptionProposal
from builder.prices.adoption.writing import with_settings
from builder.prices.printed.matching import PriceMatching
from builder.resolve import load_terms
from builder.roundtrip.sources.places import typed_span
from builder.roundtrip.sources.splices import Splice, spliced
from builder.syntax.source_text import SourceText
from builder.text.cells import PriceBasis
from builder.text.prose import read_prose
from builder.workspace import Workspace


@dataclass(frozen=True)
class Adoption:
    """The result of `adopt_prices`: what was entered in plans.toml, and what stays typed."""

    provider: str
    plans: tuple[str, ...]
    """The ids of the plans that are new in plans.toml."""
    fees: tuple[str, ...]
    """The keys of the new fees, like "plans.alap.fees.belepesi-dij"."""
    parameters: int
    """How many typed amounts, speeds and names became parameters."""
    files: tuple[str, ...]
    """The sources that changed, or in a dry run would."""
    left: tuple[LikeCases, ...]
    """The printed prices that were not adopted, grouped by the reason."""
    notes: tuple[LikeCases, ...]
    """The adopted prices that a person should check, grouped by the reason."""
    findings: tuple[Finding, ...]
    """The warnings that are new, such as about a speed that a summary needs."""
    dry_run: bool


def adopt_prices(
    workspace: Workspace,
    provider: str | None = None,
    *,
    unmarked: PriceBasis = "",
    dry_run: bool = False,
) -> Adoption:
    """Enter the printed plans, fees and speeds in plans.toml, and print them from there.

    `unmarked` says whether amounts are "net" or "gross" where the terms do not. Nothing is
    written unless a scratch copy prints every word as before, without a new error.
    """
    if unmarked not in ("", "net", "gross"):
        raise ValueError(f'unmarked must be "net" or "gross", not {unmarked!r}')
    provider_id = workspace.only_provider(provider)
    document = load_terms(workspace, provider_id)
    folder = workspace.name(workspace.provider_folder(provider_id)) + "/"
    proposal = AdoptionProposal(document, folder, unmarked)
    files, parameters, typed = with_parameters(workspace, proposal.matching, folder)
    if proposal.settings.keys() - {("prices",)}:
        name = f"{folder}plans.toml"
        files[name] = _settings_file(workspace, name, proposal.settings)
    if proposal.new_services:
        name = f"{folder}provider.toml"
        files[name] = _settings_file(
            workspace, name, {("services", service): True for service in proposal.new_services}
        )
    findings = _prove(workspace, document, files) if files else ()
    if not dry_run:
        write_sources(workspace, files)
    keys = proposal.settings
    return Adoption(
        provider_id,
        tuple(key[1] for key in keys if key[:-1] == ("plans",)),
        tuple(".".join(key) for key in keys if key[-2:-1] == ("fees",)),
        parameters,
        tuple(sorted(files)),
        group_cases([*proposal.left, *typed]),
        group_cases(proposal.notes),
        findings,
        dry_run,
    )


def with_parameters(
    workspace: Workspace, matching: PriceMatching, folder: str
) -> tuple[dict[str, tuple[bytes | None, bytes]], int, list[AdoptionCase]]:
    """Replace the typed prices in the Markdown under `folder` by parameters, writing nothing.

    Returns each changed file's old and new content, the number of new parameters, and the figures
    that stay typed.
    """

    @cache
    def source(name: str) -> SourceText:
        return SourceText(name, read_bytes(workspace.root / name, name))

    splices, typed = set[Splice](), []
    for place, name, placeholder in placeholders(matching):
        file, span = place.holder.origin.file, None
        if placeholder and file.startswith(folder) and file.lower().endswith(".md"):
            span = typed_span(source(file), place)
        # "a(z)" before a parameter would be printed as "a" or "az".
        if span and not source(file).text[: span[0]].rstrip(' *„"').lower().endswith("a(z)"):
            splices.add(Splice(file, *span, placeholder))
        elif place.text != name:
            typed.append(AdoptionCase("stays-typed", place.holder.origin, name))
    new = spliced(splices, source)
    return {name: (source(name).stored, new[name]) for name in new}, len(splices), typed


def _settings_file(
    workspace: Workspace, name: str, settings: Mapping[tuple[str, ...], object]
) -> tuple[bytes | None, bytes]:
    path = workspace.root / name
    stored = read_bytes(path, name) if path.exists() else None
    encoding = exact_encoding(stored or b"", name)
    text = (stored or b"").decode(encoding)
    mark = "\ufeff" if text.startswith("\ufeff") else ""
    try:
        text = mark + with_settings(text.removeprefix(mark), settings)
    except (TOMLKitError, ValueError) as fault:
        message = _(
            "Nothing can be added to this file as it is typed. Retype it as plain TOML, with "
            "straight quotation marks."
        )
        raise refusal("settings", message, Origin(name, getattr(fault, "line", 1))) from None
    try:
        return stored, text.encode(encoding)
    except UnicodeEncodeError:
        return stored, text.encode()


def _prove(
    workspace: Workspace, document: Document, files: Mapping[str, tuple[bytes | None, bytes]]
) -> tuple[Finding, ...]:
    """Refuse unless the new files print the same words. Return the warnings that they add."""
    with scratch_copy(workspace, [document.provider.id]) as scratch:
        for name, (_old, new) in files.items():
            (scratch.root / name).write_bytes(new)
        adopted, findings = check_provider(scratch, document.provider.id)
    before = Counter((one.rule, one.severity) for one in check_resolved(workspace, document, []))
    added = Counter((one.rule, one.severity) for one in findings) - before
    new_findings = [one for one in findings if (one.rule, one.severity) in added]
    errors = [one for one in new_findings if one.severity == "error"]
    if errors or adopted is None:
        message = _("Adopting would cause these errors, so nothing was written. Fix their cause.")
        raise Refusal(*errors, Finding("not-adopted", "error", "", 0, message))
    old, now = read_prose(document.body), read_prose(adopted.body)
    if old.text != now.text:
        at = next(n for n, (a, b) in enumerate(zip_longest(old.text, now.text)) if a != b)
        message = _(
            'Adopting would change the printed words near "{text}", so nothing was written. Enter '
            "these plans in plans.toml by hand."
        ).format(text=now.quote(at, at + 1, 4, 4))
        raise refusal("not-adopted", message, now.passage_at(at).holder.origin)
    return tuple(
        one for one in new_findings if one.file.endswith("plans.toml") or one.rule == "missing-fee"
    )
