"""The ledger: one JSON line per event, each holding its own hash and that of the line before."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import date, datetime, timedelta
from typing import Literal, get_args

from builder.findings import Finding, Origin, error
from builder.messages import _

FORMAT = 2
"""The newest ledger format that can be read. Each entry is written in the oldest that fits it."""

ReleaseStep = Literal["published", "filed", "withdrawal-told"]
"""A step that people take outside this tool for a release, and then record in the ledger."""

_Format1Kind = Literal["release", "add", "withdraw", "hold", "lift", "prune"]
LedgerEventKind = Literal[_Format1Kind, "consolidate", "reinstate", ReleaseStep]

BAG_EVENTS = ("release", "add", "consolidate")
"""The kinds of ledger event that store a new bag."""

# "2027-03-01", or "2027-03-01_2" for the second bag of that date
BAG_NAME = re.compile(r"\d{4}-\d\d-\d\d(_\d+)?")

# Every later format keeps this envelope and the entry's "format", so that it can be told apart.
_LINE = re.compile(rb'\{"hash":"([0-9a-f]{64})","entry":(\{.*\})\}')
_FORMAT = re.compile(rb'"format": ?(\d{1,9})')
_CONFLICT = re.compile(rb"^(<{7}|>{7})", re.MULTILINE)
_LONGEST_COMMAND = timedelta(minutes=10)


@dataclass(frozen=True, slots=True, kw_only=True)
class LedgerEvent:
    """One entry of the ledger: a release, a withdrawal, a hold or another action on the archive."""

    event: LedgerEventKind
    time: datetime
    """The real time at which the entry was made, whatever `--today` said."""
    judged_on: date
    """The day that the rules were judged on, which `--today` can set."""
    tool: str
    """The version of aszf that made the entry."""
    bag: str = ""
    """The folder name of the bag that the entry is about; empty for a hold on all versions."""
    effective_from: date | None = None
    effective_to: date | None = None
    baseline: bool = False
    commit: str = ""
    reason: str = ""
    files: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of every file of the bag, tag files included."""
    replaces: str = ""
    """The bag that held the text of this date before this entry's bag replaced it."""
    done_on: date | None = None
    """For a recorded step, such as publishing or filing, the day on which it was done."""
    reference: str = ""
    """For a filing, the NMHH's reference number."""

    @property
    def format(self) -> int:
        """The oldest ledger format that can hold this entry."""
        return 1 if self.event in get_args(_Format1Kind) and not self.replaces else 2


@dataclass(frozen=True, slots=True)
class Ledger:
    """A ledger file as read: its bytes, its valid events, and the errors found in it."""

    content: bytes = b""
    events: tuple[LedgerEvent, ...] = ()
    hashes: tuple[str, ...] = ()
    """The hash of each event's entry, in the order of `events`."""
    findings: tuple[Finding, ...] = ()

    @property
    def head(self) -> str | None:
        """The hash of the last entry; None for an empty ledger."""
        return self.hashes[-1] if self.hashes else None


def is_backdated(judged_on: date, time: datetime) -> bool:
    """Whether `--today` gave a past day. A command that runs over midnight does not count."""
    return judged_on < (time - _LONGEST_COMMAND).date()


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def appended(ledger: Ledger, *events: LedgerEvent) -> bytes:
    """The ledger's content with one more line for each event."""
    content, head = ledger.content, ledger.head
    for number, event in enumerate(events, len(ledger.events) + 1):
        fields = {key: value for key, value in asdict(event).items() if value}
        entry = {"format": event.format, "number": number, "previous": head, **fields}
        text = json.dumps(
            entry, ensure_ascii=False, separators=(",", ":"), default=lambda day: day.isoformat()
        ).encode()
        head = sha256(text)
        content += b'{"hash":"%s","entry":%s}\n' % (head.encode(), text)
    return content


def parse_ledger(content: bytes, name: str) -> Ledger:
    """Parse a ledger's valid lines, with an error for each damaged or misplaced one.

    `name` is what the errors call the file.
    """
    if marker := _CONFLICT.search(content):
        return _in_conflict(content, Origin(name, content.count(b"\n", 0, marker.start()) + 1))
    followers: dict[str | None, str] = {}
    events: list[LedgerEvent] = []
    hashes: list[str] = []
    findings: list[Finding] = []
    *lines, rest = content.split(b"\n")
    chained = True
    for number, line in enumerate(lines, 1):
        origin = Origin(name, number)
        if (stated := _FORMAT.search(line)) and int(stated[1]) > FORMAT:
            message = _(
                "This archive is in format {found}, from a newer version of aszf; this version "
                "reads format {known}. Upgrade aszf."
            ).format(found=int(stated[1]), known=FORMAT)
            return Ledger(content, findings=(error("newer-format", message, origin),))
        read = _read_line(line)
        if read is None:
            findings.append(_damaged(origin))
            chained = False
            continue
        digest, previous, event = read
        if event.event not in get_args(LedgerEventKind):
            message = _("A newer version of aszf wrote this ledger entry. Upgrade aszf to read it.")
            return Ledger(content, findings=(error("newer-format", message, origin),))
        # Two entries follow the same one where a conflict was settled by keeping both sides.
        if followers.setdefault(previous, digest) != digest:
            return _in_conflict(content, origin)
        if chained and previous != (hashes[-1] if hashes else None):
            message = _(
                'The entry "{event} {bag}" does not follow the one before it: an entry was '
                "removed, reordered or rewritten. Restore the ledger from git or a backup."
            ).format(event=event.event, bag=event.bag)
            findings.append(error("ledger-order", message, origin))
        chained = True
        events.append(event)
        hashes.append(digest)
    if rest or not lines:
        findings.append(_damaged(Origin(name, len(lines) + 1)))
    return Ledger(content, tuple(events), tuple(hashes), tuple(findings))


def _in_conflict(content: bytes, origin: Origin) -> Ledger:
    message = _(
        "The ledger is in a git merge conflict: two branches each added entries, and only one "
        "side can stay. Do not edit it. In the workspace's folder, run `git restore "
        "--source=BRANCH --staged --worktree {folder}`, where BRANCH is the side that was "
        "published, such as origin/main. Finish the merge or rebase, run `aszf archive verify`, "
        "then repeat the other side's aszf commands."
    ).format(folder=origin.file.rpartition("/")[0])
    return Ledger(content, findings=(error("ledger-conflict", message, origin),))


def _damaged(origin: Origin) -> Finding:
    message = _("This ledger entry was changed. Restore the file from git or a backup.")
    return error("ledger-changed", message, origin)


def _read_line(line: bytes) -> tuple[str, str | None, LedgerEvent] | None:
    """A ledger line's hash, the previous line's hash and its event; None if it is damaged."""
    match = _LINE.fullmatch(line)
    if not match or sha256(match[2]) != match[1].decode():
        return None
    try:
        entry = json.loads(match[2])
        known = {key: entry[key] for key in LedgerEvent.__dataclass_fields__ if key in entry}
        for key in known.keys() & {"judged_on", "effective_from", "effective_to", "done_on"}:
            known[key] = date.fromisoformat(known[key])
        known["time"] = datetime.fromisoformat(entry["time"])
        event = LedgerEvent(**known)
        return (match[1].decode(), entry["previous"], event) if _is_sound(event) else None
    except (ValueError, KeyError, TypeError, AttributeError):
        return None


def _is_sound(event: LedgerEvent) -> bool:
    """Whether an event has the fields it needs, and no bag or file name that leaves the archive.

    A correct hash does not prove that, since anyone can compute one.
    """
    needs_bag = event.event in get_args(LedgerEventKind) and event.event not in ("hold", "lift")
    return (
        isinstance(event.event, str)
        and bool(BAG_NAME.fullmatch(event.bag) if event.bag else not needs_bag)
        and (event.effective_from is not None or event.event not in BAG_EVENTS)
        and not any(re.search(r"(^|/)\.|^/|[\\:]", name) for name, _hash in event.files.items())
    )
