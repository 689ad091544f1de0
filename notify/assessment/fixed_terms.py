"""Warns of a price rise on a ground that may hold for indefinite contracts only."""

import re
from collections.abc import Iterator, Sequence

from builder.findings import Finding, warning
from builder.hungarian.spelling import fold
from builder.messages import _
from builder.model import Clause, Document, Paragraph, passages, plain, walk_paths
from notify.assessment.assessed import Amendment
from notify.assessment.indexation import raised_fees

# "határozatlan idejű", "határozott időre kötött", "hűségidő"; not "meghatározott idő"
_DURATION = re.compile(r"\bhataroz(?:atlan|ott)\s+(?:id[eo]|tartam)|\bhuseg(?:ido|szerzod)")


def fixed_term_rises(amendments: Sequence[Amendment], terms: Document) -> Iterator[Finding]:
    """A warning for each ground of a price rise that mentions fixed-term or indefinite contracts.

    `terms` is the version being changed.
    """
    grounds = {one.ground.id for one in amendments if one.ground and one.binds and raised_fees(one)}
    message = _(
        "The ground ({clause}) speaks of indefinite or fixed-term contracts, so it may not allow "
        "a rise during a fixed term. The rise and its notice go to fixed-term subscribers too, "
        "and aszf cannot exempt them. Check the clause before subscribers are notified."
    )
    for block, around in walk_paths(terms.body) if grounds else ():
        if not isinstance(block, Clause) or block.id not in grounds:
            continue
        if _DURATION.search(fold(_text_in_context(block, around))):
            yield warning("fixed-term-rise", message.format(clause=block.citation or block.id))


def _text_in_context(ground: Clause, around: Sequence[Clause]) -> str:
    """The text of a ground, with the headings above it and the paragraphs of its parent clause."""
    own = (content for _holder, content in passages((ground,)))
    headings = (clause.heading for clause in around)
    leads = (one.content for last in around[-1:] for one in last.body if isinstance(one, Paragraph))
    return " ".join(map(plain, (*headings, *leads, *own)))
