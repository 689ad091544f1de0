"""What the rules know of a document. Each part is worked out once, when first needed."""

from dataclasses import dataclass
from functools import cached_property

from builder.checks.definitions import Definition, read_definitions
from builder.checks.fault import ProseSpan
from builder.checks.outline import NumberOutline, part_of, read_outline
from builder.checks.periods import Period, read_periods
from builder.checks.sources import SourceFileLines
from builder.checks.telecom import is_telecom
from builder.hungarian.spelling import fold
from builder.model import Clause, Document, Row, clauses
from builder.prices.printed.entries import PrintedSpan
from builder.prices.printed.matching import PriceMatching
from builder.prices.printed.reading import is_generated, read_prices
from builder.text.prose import Passage, Prose, read_prose
from builder.text.targets import LookedUpReference, cited_in

_MANY_ABSENT = 10
"""A document that cites this many points of chapters that it lacks is taken for an excerpt."""


@dataclass(frozen=True)
class Analysis:
    """A document under check, with the facts that several rules need, each computed on demand."""

    document: Document
    sources: SourceFileLines | None
    """The workspace's source files; None for a lone file, without settings or live references."""

    @cached_property
    def prose(self) -> Prose:
        return read_prose(self.document.body)

    @cached_property
    def clauses(self) -> list[Clause]:
        return list(clauses(self.document.body))

    @cached_property
    def outline(self) -> NumberOutline:
        return read_outline(self.document.body, self.prose)

    @cached_property
    def citations(self) -> list[LookedUpReference]:
        """The typed references that clearly point into this document."""
        return [one for one in cited_in(self.document.body, self.prose) if one.reference.certain]

    @cached_property
    def is_excerpt(self) -> bool:
        """Whether the document seems only a part of the terms: it often cites chapters it lacks.

        Rules then do not report what else is missing from it.
        """
        absent = {
            reference.steps
            for reference, passage, _found in self.citations
            if self.outline.lacks_chapter(reference)
            and not self.outline.has(reference, part_of(passage.annex))
        }
        return len(absent) >= _MANY_ABSENT

    @cached_property
    def definitions(self) -> list[Definition]:
        return read_definitions(self.prose)

    @cached_property
    def periods(self) -> list[Period]:
        """The periods of time that the text states; none unless the Eht. governs these terms."""
        has_services = any(offered for _service, offered in self.document.provider.services)
        return list(read_periods(self.prose)) if has_services or self.is_telecom else []

    @cached_property
    def printed_prices(self) -> PriceMatching:
        """The prices that the text prints, matched with the plans and fees of plans.toml."""
        prices = self.document.prices
        entries = read_prices(self.document.body).entries if prices.has_prices else []
        return PriceMatching(entries, prices)

    def span_of(self, span: PrintedSpan) -> ProseSpan:
        """Where a printed price stands in `Prose.text`, so that a fault can point at it."""
        passage = next(one for one in self.prose.passages if one.holder is span.holder)
        at = max(self.prose.text.find(span.text, passage.start, passage.end), passage.start)
        return ProseSpan(at, at + len(span.text))

    @cached_property
    def typed_tables(self) -> list[list[Passage]]:
        """The rows of each table, header first, leaving out tables generated from plans.toml."""
        tables: dict[int, list[Passage]] = {}
        for passage in self.prose.passages:
            if isinstance(passage.holder, Row) and passage.table:
                tables.setdefault(id(passage.table), []).append(passage)
        return [
            rows for rows in tables.values() if rows[0].table and not is_generated(rows[0].table)
        ]

    @cached_property
    def is_telecom(self) -> bool:
        """Whether these are the terms of a service under the Eht., as opposed to a web shop's."""
        title = fold(f"{self.document.title} {self.document.subtitle}")
        return any(clause.covers for clause in self.clauses) or is_telecom(title, self.prose.folded)

    @cached_property
    def is_business_only(self) -> bool:
        """Whether the terms are for business subscribers only.

        The settings decide; an imported text also counts if it names no other kind of subscriber.
        """
        provider, text = self.document.provider, self.prose.folded
        if provider.company.audience != "both" or provider.document.library:
            return provider.company.audience == "business"
        # "üzleti előfizető", "egyéni előfizető" and "lakossági", without accents
        return "uzleti el" in text and not any(word in text for word in ("egyeni el", "lakossagi"))
