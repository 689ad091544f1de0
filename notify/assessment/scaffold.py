"""Writes a change file for the legal team to fill in. What they have typed is kept unchanged."""

import json
import re
import textwrap
from collections.abc import Collection, Iterator, Sequence
from datetime import date

from builder.messages import _
from builder.model import Document
from builder.settings.fields import SOURCE_FORMAT
from notify.assessment.adverse import describe_fact, describe_new_value
from notify.assessment.assessed import RENUMBERING, Amendment
from notify.assessment.change_file import Claim
from notify.assessment.grounds import ground_text, listed_grounds
from notify.assessment.report import amendment_label, audience_text, consequence_text
from notify.assessment.successors import removed_plans
from notify.diff.changes import Edit

# A [[change]] entry as `entries` writes it, with nothing filled in.
_UNTOUCHED = re.compile(
    r'\n\[\[change\]\]\n(?:#> .*\n)*id = "(?:[^"\\\n]|\\.)*"\nfingerprint = "\w*"\n'
    r'description = ""\nground = ""\nclaim = ""\n(?:successor = ""\n)?(?=\n*(?:\[\[change\]\]|\Z))'
)


def opening(after: date, terms: Document) -> str:
    """The text at the top of a new change file: instructions, its date and the possible grounds.

    `terms` is the version being changed.
    """
    notes = [
        _(
            "What the legal team says about the changes since the release of {after}. All of it "
            "is optional: without a claim, a change gives the right to terminate. `aszf change` "
            "adds new changes and renews the entries that are still empty."
        ).format(after=after),
        _("description: the substance in plain Hungarian. It opens the notice."),
        _("ground: the id or the number of the clause that allows the change."),
        _(
            'claim: "favourable", "administrative", "new-contracts", "new-service", "indexation", '
            'or "law" with `basis = "..."` naming the law or the decision. You must be able to '
            "prove it."
        ),
        _("index: for a rise on the ground of inflation, the growth of the index, like 4.2."),
    ]
    lines = [f"# {x}" for note in notes for x in textwrap.wrap(note, 96, break_on_hyphens=False)]
    lines += ["", f"format = {SOURCE_FORMAT}", f"after = {after}", ""]
    lines.append("# " + _("The ground of every change that names none."))
    lines += [
        f"#   {name}: {_brief(ground_text(ground))}"
        for name, ground in listed_grounds(terms).items()
    ]
    return "\n".join([*lines, 'ground = ""', ""])


def without_empty_entries(source: str) -> str:
    """The text of a change file without the generated entries in which nothing was filled in."""
    return _UNTOUCHED.sub("", source.rstrip("\n") + "\n")


def entries(amendments: Sequence[Amendment], present: Collection[str], claim: Claim | None) -> str:
    """The TOML of a new [[change]] entry for each amendment whose id is not in `present`.

    `claim`, if given, is filled in.
    """
    lines = []
    for amendment in amendments:
        if amendment.id not in present:
            lines += ["", "[[change]]", *(f"#> {_brief(note)}" for note in _notes(amendment))]
            values = {"id": amendment.id, "fingerprint": amendment.fingerprint}
            own = claim if amendment.id != RENUMBERING or claim == "new-service" else None
            values |= {"description": "", "ground": "", "claim": own or ""}
            if removed_plans(amendment.facts):
                values["successor"] = ""
            lines += [f"{key} = {_quoted(value)}" for key, value in values.items()]
    return "".join(line + "\n" for line in lines)


def _notes(amendment: Amendment) -> Iterator[str]:
    """The comment lines above an entry: where the change is, whom it concerns and what changes."""
    yield amendment_label(amendment)
    yield audience_text(amendment.plans, amendment.services)
    if removed_plans(amendment.facts):
        yield _("Give the id of the plan that replaces it, or add `no_subscribers = true`.")
    if amendment.consequence == "new-contracts":
        yield consequence_text(amendment.consequence)
    elif amendment.id == RENUMBERING:
        yield consequence_text("administrative")
    elif amendment.changes:
        change = amendment.changes[0]
        skip = _common_start(change.edits)
        for sign, words in (("-", change.old_text), ("+", change.new_text)):
            if words:
                yield f"{sign} {'… ' if skip else ''}{words[skip:]}"
    else:
        yield from (describe_new_value(fee.label, fee.old, fee.new) for fee in amendment.fees)
        yield from map(describe_fact, amendment.facts)


def _common_start(edits: Sequence[Edit]) -> int:
    """How many unchanged characters to skip, so that a quotation shows the first difference."""
    kept = edits[0].text if edits and edits[0].action == "kept" else ""
    return kept.rfind(" ", 0, len(kept) - 30) + 1 if len(kept) > 50 else 0


def _brief(words: str) -> str:
    return textwrap.shorten(words, 120, placeholder=" …")


def _quoted(words: str) -> str:
    """The text as a TOML string. It is written as JSON, whose escapes are valid in TOML too."""
    return json.dumps(words, ensure_ascii=False)
