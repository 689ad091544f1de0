"""Reports a `covers` tag that names no point of Eszr. 10. § (6)."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.checks.required import required_points
from builder.messages import _

LAW = "Eszr. 10. § (6)"


def find(analysis: Analysis) -> Iterator[Fault]:
    letters = [point.letters for point in required_points()]
    known = {*letters, *(point[0] for point in letters)}
    for clause in analysis.clauses:
        for tag in clause.covers:
            if tag not in known:
                message = _('covers="{tag}" is not a point of {law}. Write one of: {known}.')
                yield Fault(
                    clause.origin, message.format(tag=tag, law=LAW, known=" ".join(letters))
                )
