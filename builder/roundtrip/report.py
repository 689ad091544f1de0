"""The report of an update from Word: the edits carried over, and those left, each with a remedy."""

from dataclasses import dataclass, replace
from typing import Literal

from builder.findings import Origin
from builder.messages import _

Action = Literal["changed", "added", "removed", "moved", "noted"]
_CONTEXT = 4


@dataclass(frozen=True, slots=True)
class WordEdit:
    """One edit found in the Word file, as the report lists it.

    The clause number and the line are those from before the update.
    """

    action: Action
    clause: str
    id: str
    file: str
    line: int
    old: str
    new: str
    reason: str = ""
    """A code for why the edit was not carried over, such as "shared"; empty if it was."""
    remedy: str = ""
    """Advice to the user on how to make the edit by hand; empty if it was carried over."""


class CannotCarryOver(Exception):
    """Raised when an edit made in Word cannot be carried over into the sources.

    `reason` selects the remedy, and `details` fill it in. `origin` is where to make the edit by
    hand, if that is not where the text is.
    """

    def __init__(self, reason: str, origin: Origin | None = None, **details: str) -> None:
        super().__init__(reason)
        self.reason, self.origin, self.details = reason, origin, details

    def reported(self, edit: WordEdit) -> WordEdit:
        """The report entry `edit`, marked as left, with this error's reason, remedy and place."""
        if self.origin:
            edit = replace(edit, file=self.origin.file, line=self.origin.line)
        remedy = _remedies()[self.reason].format(**self.details)
        return replace(edit, reason=self.reason, remedy=remedy)


def excerpts(old: str, new: str) -> tuple[str, str]:
    """Shorten two texts to the part in which they differ, with a few words before and after it."""
    sides = old.split(), new.split()
    shortest = min(map(len, sides))
    start = next((i for i in range(shortest) if sides[0][i] != sides[1][i]), shortest)
    rest = shortest - start
    end = next((i for i in range(rest) if sides[0][-1 - i] != sides[1][-1 - i]), rest)
    start, end = max(start - _CONTEXT, 0), max(end - _CONTEXT, 0)
    before = ["…"] if start else []
    after = ["…"] if end else []
    old, new = (" ".join(before + words[start : len(words) - end] + after) for words in sides)
    return (old, new) if old != new else (" ".join(sides[0]), " ".join(sides[1]))


def _remedies() -> dict[str, str]:
    return {
        "parameter": _(
            "This touches the value of {name}. Change it in provider.toml or plans.toml, and "
            "reword the sentence in the source if it needs that."
        ),
        "two-prices": _(
            "The file gives one price several new amounts: {amounts}. Make them the same, or "
            "change it in one place only; the others follow."
        ),
        "net-and-gross": "{message}",
        "total": _(
            "A bundle's total is the sum of its services' prices, here {total}. "
            "Change those, and the total follows."
        ),
        "reference": _(
            "This touches the live reference {name}, which prints its target's number. "
            "Point it at another clause in the source."
        ),
        "article": _(
            "The article follows from what comes after it. To fix it as typed, replace a(z) in "
            "the source."
        ),
        "shared": _(
            "Other providers print this too: {providers}. To change it for all, edit the source; "
            "for this provider alone, write an override in {folder}."
        ),
        "generated-table": _("This table is generated from the price list. Change plans.toml."),
        "spreadsheet": _("This table comes from a spreadsheet. Change it there."),
        "repeated": _(
            "The source prints this line several times. Change the list that `::: for` repeats "
            "it for, or the line itself."
        ),
        "columns": _("Columns were added or removed. Change the table in the source."),
        "formatting": _(
            "The sources cannot set these words this way. Format whole words, or leave it."
        ),
        "picture": _("Pictures are not carried over. Save it beside the source and link it there."),
        "number": _(
            "Numbers are computed, and this one prints as {number}. To keep the typed one, pin it "
            'with number="…" in the source.'
        ),
        "kind": _(
            "The paragraph became another kind, which would lose its id or attributes. "
            "Change it in the source."
        ),
        "condition": _(
            "The move would take the text into or out of a condition. Move it in the source."
        ),
        "unprinted": _(
            "The clause also holds text that this provider does not print. Remove it in the "
            "source, or leave it out with `::: drop` in an override."
        ),
        "cited": _('{file} cites the clause "{id}". Remove that reference, then the clause.'),
        "error": _("With this edit the sources would not build: {message}"),
        "unplaced": _(
            "No change of the source was found that prints exactly this. Make it there by hand."
        ),
        "dependent": _("It follows an edit that was left. Make both in the source."),
        "conflict": _(
            "The sources have also changed here since the file was built, and were kept. "
            "Make the edit in the source if it is still wanted."
        ),
        "cover": _(
            "The cover, headers and footers come from provider.toml and the template. "
            "Change them there."
        ),
        "comment": _("Comments are not carried over. Act on it, or keep it as a <!-- note -->."),
        "struck": _("These words are struck through, not deleted. Delete them if they should go."),
        "object": _(
            "Text boxes, embedded files and unknown signs are not carried over. Type it as text."
        ),
    }
