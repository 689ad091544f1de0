"""Decides whether unmarked amounts are net or gross, from sentences like "Az árak nettó árak".

The patterns match folded text: lower case, without accents.
"""

import re
from dataclasses import dataclass, replace
from typing import Literal

from builder.findings import NOWHERE, Origin
from builder.hungarian.spelling import fold_in_place
from builder.prices.printed.entries import PriceContext, PriceEntry
from builder.prices.printed.labels import PriceLabel, read_label
from builder.text.cells import PriceBasis

# "áfa", "forgalmi adó"
_VAT = r"(?:afa|forgalmi ado)"
# Prices in general: "árak", "havidíjak", "díjaink", "minden ár"
_PRICES = re.compile(
    r"\b(?:ar|\w*dij|osszeg|dijtetel)(?:ak|ek|aink|eink|ai)\b|\bminden (?:ar|dij)\b"
)
# "nettó", "az áfát nem tartalmazzák", "áfa nélkül", "+ áfa"
_NET = re.compile(
    rf"\bnetto\b|{_VAT}.{{0,30}}(?:nem tartalmaz|nelkul)|nem tartalmaz.{{0,40}}{_VAT}|\+ ?afa"
)
# "bruttó", "az áfát tartalmazzák", "áfával együtt"
_GROSS = re.compile(
    rf"\bbrutto\b|{_VAT}.{{0,30}}(?<!nem )tartalmaz|(?<!nem )tartalmaz.{{0,40}}{_VAT}"
    r"|afa-?val (?:egyutt|novelt|ertend)"
)
# "Az ÁSZF-ben szereplő díjak", "A mellékletben megadott árak"
_WHOLE_DOCUMENT = re.compile(r"\baszf|szerzodesi feltetel|dijszabasban|mellekletben")
# The words of "A jelen mellékletben feltüntetett árak" that do not narrow it to some prices.
_POINTING = re.compile(
    r"fenti\w*|fent|itt|jelen|ezen|e|aszf\w*|ben|ban|pont\w*|dokumentum\w*|fejezet\w*|minden"
    r"|valamennyi|osszes|feltuntetett|szereplo|megadott|kozolt|meghatarozott|talalhato|foglalt"
    r"|megjelolt|altalanos|araink|dijaink|megjegyzes|szolgaltato|altal|\d+"
)

PriceCategory = Literal["monthly", "entry", "other"]
"""What a VAT sentence may cover: a plan's monthly price, an entry fee or any other fee."""


@dataclass(frozen=True, slots=True)
class VatNote:
    """A sentence that says whether prices are net or gross, with its position and its subject."""

    side: PriceBasis
    position: int
    """The index of its paragraph among the document's paragraphs and tables."""
    titles: tuple[str, ...]
    origin: Origin
    direction: int
    """Where the sentence points: -1 for "a fenti árak" (above), 1 for "az alábbi" (below), or 0."""
    general: bool
    """Whether the sentence speaks of the whole document or the whole annex."""
    of_all_terms: bool
    """Whether the sentence speaks of the whole document, and not just of its annex."""
    subject: PriceLabel
    """The sentence's subject, such as "A havi díjak" or "A készülékek árai", read as a label."""

    @property
    def is_about_particulars(self) -> bool:
        """Whether the sentence is only about particular things, such as devices or call rates.

        It then cannot cover a plan's monthly price or an entry fee.
        """
        words = self.subject.own_words
        return self.subject.topic == "usage" or not all(map(_POINTING.fullmatch, words))

    def may_cover(self, entry: PriceEntry, category: PriceCategory) -> bool:
        """Whether the sentence's subject fits the entry's audience, services and kind of amount."""
        topics = {
            "monthly": ("monthly", "other"),
            "entry": ("entry",),
            "one_off": ("entry", "other"),
        }
        services = {*entry.context.services, *read_label(entry.name).services}
        return (
            self.subject.audience in ("", entry.audience)
            and category in topics.get(self.subject.topic, (category,))
            and (not self.subject.services or bool(services & {*self.subject.services}))
            and (category == "other" or not self.is_about_particulars)
        )


def vat_note(sentence: str, position: int, context: PriceContext, origin: Origin) -> VatNote | None:
    """The sentence as a `VatNote`, if it says that prices are net or gross; else None."""
    words = fold_in_place(sentence)
    net, gross, prices = _NET.search(words), _GROSS.search(words), _PRICES.search(words)
    if not prices or not (net or gross):
        return None
    subject = read_label(sentence[: prices.end()])
    # "A havi és az egyszeri díjak"; "Az árak üzleti előfizetőknek nettó árak."
    subject = replace(
        subject,
        topic="" if " es " in words[: prices.end()] else subject.topic,
        audience=read_label(sentence).audience,
    )
    return VatNote(
        "" if net and gross else "net" if net else "gross",
        position,
        context.titles,
        origin,
        ("alabbi" in words) - ("fenti" in words),  # "alábbi" is below, and "fenti" is above.
        bool(_WHOLE_DOCUMENT.search(words)),
        bool(_WHOLE_DOCUMENT.search(words)) and "mellekletben" not in words,
        subject,
    )


def side_from_notes(
    notes: list[VatNote],
    position: int,
    entry: PriceEntry,
    category: PriceCategory,
    priced: list[int],
) -> tuple[PriceBasis, Origin]:
    """Whether the nearest VAT sentences make an entry's amount net or gross, and where they say so.

    The side is "" if none applies or they disagree. `position` is the index of the entry's block,
    and `priced` are those of the price tables in the same chapter or annex.
    """
    titles, audience = entry.context.titles, entry.audience
    usable = [
        note
        for note in notes
        if note.may_cover(entry, category) and note.direction * (position - note.position) >= 0
    ]
    for depth in range(len(titles), -1, -1):
        if near := [note for note in usable if note.titles == titles[:depth]]:
            # Each of several tables in a section may have its own note.
            pointing = [note for note in near if note.direction]
            nearest = sorted(pointing, key=lambda note: abs(note.position - position))[:1]
            return _agreed(nearest or near)
    # A note before an annex's first table or after its last speaks for all, if it is alone there.
    own = [note for note in notes if note.titles[:1] == titles[:1]]
    framing = [
        note
        for note in own
        if note in usable
        and PriceContext(note.titles).audience in ("", audience, "business")
        and (
            note.general
            or note.position < min(priced)
            or (note.position > max(priced) and note.direction < 0 and note.side == "gross")
        )
    ]
    if framing:
        return _agreed([*framing, *(note for note in own if note in usable)])
    # "A mellékletben szereplő árak" says nothing of another annex.
    return _agreed([note for note in usable if note.of_all_terms and note not in own])


def _agreed(notes: list[VatNote]) -> tuple[PriceBasis, Origin]:
    """The side (net or gross) that all the notes state, and the first note's location.

    The side is "" if they disagree, or are all about particular things only.
    """
    if len({note.side for note in notes}) != 1 or all(note.is_about_particulars for note in notes):
        return "", NOWHERE
    return notes[0].side, notes[0].origin
