"""Deciding whether a dash before an amount at a paragraph's start is a bullet or a minus sign."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from builder.importers.manuscript import ImportedPassage, Piece, Remark
from builder.importers.runs import ImportedRun, tidy
from builder.messages import _
from builder.text.quantities import quantities

_SIGNED_UNITS = ("dB", "°")


def keep_minus_signs(pieces: Sequence[Piece], remarks: list[Remark]) -> Iterator[Piece]:
    """Yield the pieces, restoring as a minus sign each dash that was wrongly read as a bullet.

    The dash of "– 500 Ft" is restored unless another item of its list has the same dash before
    words. Either way, a remark asks the user to review it.
    """
    for dash, group in groupby(
        pieces, lambda one: one.dash if isinstance(one, ImportedPassage) else ""
    ):
        if not dash:
            yield from group
            continue
        items = [one for one in group if isinstance(one, ImportedPassage)]
        amounts = [one for one in items if _starts_with_amount(one.text)]
        if len(amounts) == len(items):
            message = _(
                'The dash of "{text}" was kept, as a minus sign. If it is a bullet, make it one.'
            )
            items = [
                replace(one, runs=tidy((ImportedRun(f"{dash} "), *one.runs)), bullet=0)
                for one in items
            ]
        else:
            message = _(
                'The dash of "{text}" was read as a bullet. If it is a minus sign, type it in.'
            )
        for one in amounts:
            text = f"{dash} {one.text}"
            remarks.append(Remark("review", message.format(text=text[:60]), one.place, (text,)))
        yield from items


def _starts_with_amount(text: str) -> bool:
    """Whether `text` starts with a quantity that can be negative: money, a percentage, dB or °.

    A period such as "30 napon belül" does not count.
    """
    if not text[:1].isdecimal():
        return False
    return text.lstrip("0123456789,. ").startswith(_SIGNED_UNITS) or any(
        one.start == 0 and one.kind in ("money", "percent") for one in quantities(text[:60])
    )
