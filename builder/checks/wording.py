"""Checks a workspace's own wording files, whose faults would otherwise show only on use."""

import re
from collections.abc import Iterator
from pathlib import Path

from builder.checks.wording_names import unknown_names
from builder.files.text import read_text
from builder.findings import Finding, Origin, Refusal, suggestion, warning
from builder.library.wording import load_phrases, wording_files
from builder.messages import _
from builder.model import Document
from builder.settings.toml import line_of
from builder.syntax import parse
from builder.workspace import STARTER, Workspace

RULE = "unusable-wording"
_VALUE = re.compile(r"\{(\w+)\}")


def check_wording(workspace: Workspace, terms: Document) -> Iterator[Finding]:
    """Warn of faults in the wording files that the workspace or provider has changed or added."""
    provider_id = terms.provider.id
    shipped = STARTER / "wording"
    for owner in (workspace.source, workspace.provider_folder(provider_id)):
        for path in sorted((owner / "wording").rglob("*")):
            if path.suffix not in (".md", ".toml") or workspace.is_litter(path):
                continue
            name, original = workspace.name(path), shipped / path.relative_to(owner / "wording")
            try:
                if not original.is_file():
                    message = _("No document uses a wording file of this name. Rename it.")
                    known = (other.name for other in shipped.rglob("*"))
                    yield warning(RULE, message + suggestion(path.name, known), Origin(name, 1))
                    continue
                source = read_text(workspace.inside(path, Origin(name)), name)
                if source == read_text(original):
                    continue
                if path.suffix == ".md":
                    parsed = parse(source, name)
                    yield from map(_as_warning, parsed.findings)
                    if path == wording_files(workspace, provider_id, path.name)[0]:
                        problems = unknown_names(parsed.items, read_text(original), terms)
                        yield from (warning(RULE, *problem) for problem in problems)
                else:
                    yield from _phrases(workspace, provider_id, original, name, source)
            except Refusal as refused:
                yield from map(_as_warning, refused.findings)


def _as_warning(finding: Finding) -> Finding:
    """Turn a finding about a wording file into a warning, since the terms can still be built."""
    return warning(RULE, finding.message, Origin(finding.file, finding.line))


def _phrases(
    workspace: Workspace, provider_id: str, original: Path, name: str, source: str
) -> Iterator[Finding]:
    """Warn of keys and `{values}` in an edited phrase file that the shipped `original` lacks."""
    stem = original.relative_to(STARTER / "wording").with_suffix("").as_posix()
    shipped, own = load_phrases(stem).texts, load_phrases(stem, workspace, provider_id)
    for key, phrase in own.texts.items():
        if own.files[key] != name or phrase == shipped.get(key):
            continue
        origin = Origin(name, line_of(source, key.split(".")))
        if key not in shipped:
            message = _('No document uses the phrase "{key}". Correct its name or remove it.')
            yield warning(RULE, message.format(key=key) + suggestion(key, shipped), origin)
            continue
        known = _VALUE.findall(shipped[key])
        for value in _VALUE.findall(phrase):
            if value not in known:
                message = _('The phrase "{key}" has no value "{name}". Use one of: {known}.')
                message = message.format(key=key, name=value, known=", ".join(known) or "-")
                yield warning(RULE, message, origin)
