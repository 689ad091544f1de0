"""Reads change files, in which the legal team describes and justifies the coming changes."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, WithJsonSchema

from builder.files.text import read_text
from builder.findings import NOWHERE, Finding, Origin, error, warning
from builder.hungarian.numbers import parse_number
from builder.messages import _
from builder.settings.fields import SOURCE_FORMAT, Day, Format, Line, Settings, YesNo
from builder.settings.provider import Service
from builder.settings.toml import line_of, read_settings
from builder.workspace import Workspace

Claim = Literal["favourable", "administrative", "law", "new-service", "new-contracts", "indexation"]
"""A reason that the legal team can give for why a change brings no right to terminate."""

_SPELLINGS = {"favorable": "favourable", "required-by-law": "law"}


def _claim(value: object) -> object:
    """A typed claim in its standard spelling: "Required by law" gives "law", and "" gives None."""
    if not isinstance(value, str):
        return value
    word = "-".join(value.lower().replace("_", " ").split())
    return _SPELLINGS.get(word, word) or None


def _free_text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(_("This must be text. Put it between quotation marks."))
    return " ".join(value.split())


FreeText = Annotated[str, BeforeValidator(_free_text)]


def _index(value: object) -> Decimal:
    """Parse a price index as its growth in per cent: "4.2", "4.2%" and "104.2" all give 4.2.

    The statistical office prints the last of these forms.
    """
    number = parse_number(str(value).removesuffix("%"))
    growth = number - 100 if number >= 100 else number
    if not 0 < growth < 100:
        raise ValueError(
            _('"{text}" is no growth of an index. Write it in per cent, like 4.2.').format(
                text=value
            )
        )
    return growth


IndexGrowth = Annotated[
    Decimal, BeforeValidator(_index), WithJsonSchema({"type": ["number", "string"]})
]


class Entry(Settings):
    id: Line
    """The change, as `aszf change` names it."""
    fingerprint: Line = ""
    """Identifies the old and the new text for which this entry was written."""
    description: FreeText = ""
    """The substance in plain Hungarian. It replaces the generated description."""
    ground: Line = ""
    """The id or the number of the clause of the terms that allows the change."""
    claim: Annotated[Claim | None, BeforeValidator(_claim)] = None
    """Why the change gives no right to terminate (Eht. 132. § (4) and (6))."""
    basis: FreeText = ""
    """The change of law, or the decision, that the claim "law" relies on."""
    confirmed: YesNo = False
    """You have checked the figures or references that `release` asks about. Needs `fingerprint`."""
    index: IndexGrowth | None = None
    """The growth of the price index that a rise rests on, in per cent."""
    plans: tuple[Line, ...] = ()
    """For typed text: the ids of the only plans that it concerns."""
    services: tuple[Service, ...] = ()
    """For typed text: the only services that it concerns."""
    successor: Line = ""
    """For a removed plan: the id of the plan to which its subscribers move."""
    no_subscribers: YesNo = False
    """For a removed plan: nobody has it, so nobody is told."""

    @property
    def is_blank(self) -> bool:
        return not any(value for name, value in self if name not in ("id", "fingerprint"))


class ChangeFile(Settings):
    """providers/ID/changes/*.toml: descriptions, grounds and claims for the next release."""

    format: Format = SOURCE_FORMAT
    after: Day
    """The effective date of the release that these changes follow. No other release uses them."""
    ground: Line = ""
    """The ground of every change that names none."""
    basis: FreeText = ""
    """The basis of every claim "law" that names none."""
    index: IndexGrowth | None = None
    """The index of every rise on the ground of inflation that names none."""
    change: tuple[Entry, ...] = ()


@dataclass(frozen=True, slots=True)
class Statement:
    """One entry of a change file, with the file and line where it was typed."""

    entry: Entry
    origin: Origin


@dataclass(frozen=True, slots=True)
class Statements:
    """All that the change files say about one coming release."""

    entries: dict[str, Statement]
    """The entries that are filled in, by the id of their amendment."""
    ground: str = ""
    ground_origin: Origin = NOWHERE
    basis: str = ""
    files: tuple[Path, ...] = ()
    findings: tuple[Finding, ...] = ()
    index: Decimal | None = None
    workspace: Workspace | None = None
    """The workspace that holds the change files and the sources of the new version."""


def changes_folder(workspace: Workspace, provider_id: str) -> Path:
    return workspace.provider_folder(provider_id) / "changes"


def change_files(workspace: Workspace, provider_id: str) -> Iterator[tuple[str, ChangeFile]]:
    """Each of a provider's change files, parsed, with its file name."""
    for path in sorted(changes_folder(workspace, provider_id).glob("*")):
        if path.suffix.lower() == ".toml" and not workspace.is_litter(path):
            name = workspace.name(path)
            yield path.name, read_settings(ChangeFile, workspace.inside(path, Origin(name)), name)


def read_statements(
    workspace: Workspace,
    provider_id: str,
    after: date,
    released: Collection[date] = (),
    used: Collection[tuple[str, ChangeFile]] = (),
) -> Statements:
    """Read and merge the change files for the release that follows the release dated `after`.

    Files for the other releases, whose dates are in `released`, are skipped without a warning. So
    are the files in `used`, which an earlier release that followed the same date has used.
    """
    entries: dict[str, Statement] = {}
    shared: dict[str, tuple[str, Origin]] = {}
    files, findings = [], []
    for file, stated in change_files(workspace, provider_id):
        path = changes_folder(workspace, provider_id) / file
        name = workspace.name(path)
        if stated.after == after and (file, stated) in used:
            continue
        source = read_text(path, name)
        if stated.after != after:
            if released and stated.after not in released:
                findings.append(
                    _wrong_date_warning(stated, after, Origin(name, line_of(source, ["after"])))
                )
            continue
        for earlier in (one for own, one in used if own == file and one.after == after):
            stated = _without(stated, earlier)
            findings.append(_already_used_warning(Origin(name, 1)))
        files.append(path)
        for key in ("ground", "basis", "index"):
            value = str(getattr(stated, key) or "")
            origin = Origin(name, line_of(source, [key]))
            if value and shared.setdefault(key, (value, origin))[0] != value:
                findings.append(_duplicate_error(key, shared[key][1], origin))
        for place, entry in enumerate(stated.change):
            if entry.is_blank:
                continue
            origin = Origin(name, line_of(source, ["change", place, "id"]))
            first = entries.setdefault(entry.id, Statement(entry, origin))
            if first.entry is not entry:
                findings.append(_duplicate_error(entry.id, first.origin, origin))
    ground, ground_origin = shared.get("ground", ("", NOWHERE))
    basis = shared["basis"][0] if "basis" in shared else ""
    index = Decimal(shared["index"][0]) if "index" in shared else None
    return Statements(
        entries, ground, ground_origin, basis, tuple(files), tuple(findings), index, workspace
    )


def _without(stated: ChangeFile, earlier: ChangeFile) -> ChangeFile:
    """The change file `stated`, less all that it already said in its `earlier` state.

    Repeated entries are emptied, not removed, so that the others keep their line numbers.
    """
    entries = tuple(Entry(id=one.id) if one in earlier.change else one for one in stated.change)
    typed = {key: value for key, value in stated if value != getattr(earlier, key)}
    return ChangeFile(after=stated.after).model_copy(update=typed | {"change": entries})


def _already_used_warning(origin: Origin) -> Finding:
    message = _(
        "An earlier release already used this file, so what it said then is passed over. To say "
        "the same of the coming release, move it to a new file."
    )
    return warning("used-change-file", message, origin)


def _wrong_date_warning(stated: ChangeFile, after: date, origin: Origin) -> Finding:
    message = _(
        "No release took effect on {stated}, so this file is not used. If it describes the coming "
        "release, write `after = {after}`."
    )
    return warning("stray-change-file", message.format(stated=stated.after, after=after), origin)


def _duplicate_error(name: str, first: Origin, origin: Origin) -> Finding:
    message = _('"{name}" is already given at {file}:{line}. Keep only one of them.')
    message = message.format(name=name, file=first.file, line=first.line)
    return error("duplicate-change", message, origin)
