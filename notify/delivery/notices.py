"""Loading a release's notices from the archive, with the variant for each plan's subscribers."""

import hashlib
import json
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from builder.findings import Origin, refusal
from builder.messages import _
from builder.model import Document
from builder.model.stored import load_document

FORMAT = 1

Combination = tuple[str, frozenset[str], str]
"""Which variant covers a plan together with some changed add-ons.

Its items are the plan's own variant ("" if none), the add-ons' ids, and the name of the variant
that holds all of their changes.
"""

CHANGE = "change"
"""The kind of notice that announces a change of the terms, as against "expiry" and the others."""


@dataclass(frozen=True, slots=True)
class RenderedVariant:
    """One form of a notice, ready to send: its PDF and its text.

    Subscribers of different plans may get different variants.
    """

    name: str
    may_terminate: bool
    """Whether the notice gives its subscriber the right to terminate the contract."""
    pdf: bytes
    sha256: str
    document: Document


@dataclass(frozen=True, slots=True)
class NoticeSet:
    """All variants of the notice that a campaign sends, and which plan gets which."""

    effective: date
    required: bool
    """Whether anybody must be notified.

    False for a new service, which leaves every subscriber's terms alone (Eht. 132. § (4)).
    """
    variants: Mapping[str, RenderedVariant]
    general: str
    """The name of the variant that lists every change."""
    plans: tuple[tuple[str, str, str], ...]
    """The id, name and variant of each plan and add-on; the variant is "" if it is unaffected."""
    kind: str = CHANGE
    """The kind of notice.

    A kind other than a change fills in only `variants`, and has the day of its first preparation as
    `effective`.
    """
    options: tuple[str, ...] = ()
    """The ids of the add-ons."""
    combinations: tuple[Combination, ...] = ()

    @property
    def fingerprint(self) -> str:
        """A hash of the variants' PDFs and of which plan gets which.

        The journal stores it, to notice if the archive is replaced by one with other notices.
        """
        hashes = sorted((name, variant.sha256) for name, variant in self.variants.items())
        return hashlib.sha256(json.dumps([hashes, sorted(self.plans)]).encode()).hexdigest()


@dataclass(frozen=True, slots=True)
class NoticeIndex:
    """The content of a release's notices.json: which variants exist, and which plan gets which.

    It is a `NoticeSet` without the documents, which are slow to read.
    """

    effective: date
    required: bool
    general: str
    plans: tuple[tuple[str, str, str], ...]
    may_terminate: Mapping[str, bool]
    """Whether each variant, by its name, gives the right to terminate."""
    successors: Mapping[str, str]
    """For each removed plan's id, the id of the plan to which its subscribers move."""
    options: tuple[str, ...] = ()
    combinations: tuple[Combination, ...] = ()


def load_index(read: Callable[[str], bytes], place: str) -> NoticeIndex:
    """Read notices.json of the release at `place`; `read` returns one of its files by name."""
    with _refusing_damage(place):
        stored = json.loads(read("notices.json"))
        if stored["format"] > FORMAT:
            message = _("A newer version of aszf made this release. Upgrade aszf to read it.")
            raise refusal("newer-format", message, Origin(place))
        return NoticeIndex(
            effective=date.fromisoformat(stored["effective"]),
            required=stored["notice_required"],
            general=stored["general"],
            plans=tuple(
                (plan, facts["name"], facts["variant"] or "")
                for plan, facts in stored["plans"].items()
            ),
            may_terminate={name: one["may_terminate"] for name, one in stored["variants"].items()},
            successors={
                plan: facts["successor"]
                for plan, facts in stored["plans"].items()
                if "successor" in facts
            },
            options=tuple(stored.get("options", ())),
            combinations=tuple(
                (one["plan_variant"] or "", frozenset(one["options"]), one["variant"])
                for one in stored.get("combinations", ())
            ),
        )


def load_notices(read: Callable[[str], bytes], place: str) -> NoticeSet:
    """Read the notices of the release at `place`, with each variant's PDF and text.

    `read` returns one of the release's files by name.
    """
    index, variants = load_index(read, place), {}
    with _refusing_damage(place):
        for name, may_terminate in index.may_terminate.items():
            pdf = read(f"notices/{name}/notice.pdf")
            document = load_document(read(f"notices/{name}/notice.json"), place)
            digest = hashlib.sha256(pdf).hexdigest()
            variants[name] = RenderedVariant(name, may_terminate, pdf, digest, document)
    return NoticeSet(
        index.effective,
        index.required,
        variants,
        index.general,
        index.plans,
        options=index.options,
        combinations=index.combinations,
    )


@contextmanager
def _refusing_damage(place: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, KeyError, TypeError, AttributeError):
        message = _("The release's notices are damaged. Run `aszf archive verify` and restore it.")
        raise refusal("damaged-release", message, Origin(place)) from None


def for_kind(message: str, kind: str) -> str:
    """Add `--kind KIND` to each `aszf notify` command in a message, unless the kind is a change."""
    return (
        message if kind == CHANGE else re.sub(r"`aszf notify \w+", rf"\g<0> --kind {kind}", message)
    )
