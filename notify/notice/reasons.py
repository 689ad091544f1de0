"""Why the provider may make the changes, and why they give no right to terminate."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from builder.model import Blocks, Clause, Percent
from notify.assessment.assessed import Amendment
from notify.assessment.grounds import ground_text
from notify.notice.phrasing import Phrasing, unpunctuated
from notify.notice.places import cite, heading_path, number_of, place

Reason = TypeVar("Reason", Clause, str)

MOST_ROWS = 10
"""If one reason covers more amendments than this, tables are cited without their rows."""


def grounds(amendments: Sequence[Amendment], say: Phrasing) -> Blocks:
    """The notice's paragraphs on why the provider may make the changes.

    They give the clause relied on (Ptk. 6:104. § (2) d)), the law or decision (Eszr. 13. § (1) f))
    and the price index.
    """
    return (
        *(
            say.paragraph(
                "reason.ground",
                which=which,
                place=cite(ground.citation, ground.kind, say),
                words=ground_text(ground),
            )
            for ground, which in _by_reason(amendments, lambda one: one.ground, say)
        ),
        *(
            say.paragraph("reason.basis", which=which, basis=basis.rstrip("."))
            for basis, which in _by_reason(amendments, lambda one: one.basis, say)
        ),
        *(
            say.paragraph("reason.index", index=Percent(index))
            for index in dict.fromkeys(one.index for one in amendments)
            if index is not None
        ),
    )


def _by_reason(
    amendments: Sequence[Amendment], reason_of: Callable[[Amendment], Reason | None], say: Phrasing
) -> Iterator[tuple[Reason, str]]:
    """Each distinct reason, with the places that it covers in brackets; "" if it covers all."""
    covered: dict[Reason, list[Amendment]] = {}
    for amendment in amendments:
        if reason := reason_of(amendment):
            covered.setdefault(reason, []).append(amendment)
    for reason, some in covered.items():
        places = dict.fromkeys(_where(one, say, rows=len(some) <= MOST_ROWS) for one in some)
        everything = len(some) == len(amendments)
        yield reason, "" if everything else " " + say("reason.which", places="; ".join(places))


def _where(amendment: Amendment, say: Phrasing, *, rows: bool) -> str:
    if not amendment.changes:
        return say("place.plan_data")
    change = amendment.changes[0]
    where = number_of(change.citation, heading_path(change), say) or place(change, say)
    if rows and change.row and amendment.title:
        return say("place.row", place=where, row=unpunctuated(amendment.title))
    return where


def exemptions(amendments: Sequence[Amendment], say: Phrasing) -> Blocks:
    """The paragraph on why the amendments give no right to terminate (Eht. 132. § (4), (6))."""
    claims = list(dict.fromkeys(one.consequence for one in amendments if not one.may_terminate))
    if not (claims := [claim for claim in claims if claim != "new-contracts"]):
        return ()
    reasons = [say(f"exemption.{claim}") for claim in claims]
    key = "exemption.single" if len(reasons) == 1 else "exemption.several"
    return (say.paragraph(key, reasons=say("exemption.joint").join(reasons)),)
