"""The tables, sections and warning boxes that a proof or a history is built from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from builder.hungarian.dates import format_date
from builder.library.wording import Phrases
from builder.model import (
    Block,
    Box,
    Clause,
    Paragraph,
    Row,
    Styled,
    Table,
    Value,
    format_value,
    text,
)
from builder.render.look import Look
from builder.render.pdf import unprintable
from builder.settings.provider import Provider


@dataclass(frozen=True)
class ReportParts:
    """Builds the tables, sections and warning boxes of a proof, in the provider's wording."""

    provider: Provider
    phrases: Phrases
    look: Look

    def fields(self, *pairs: tuple[str, Value]) -> Table:
        """A two-column table of labels and values, without the pairs whose value is empty.

        Each label is given as the key of its phrase.
        """
        rows = [self._row((self.phrases(label), value)) for label, value in pairs if value != ""]
        return Table(("left", "left"), None, tuple(rows), style="fields")

    def table(self, labels: Sequence[str], rows: Iterable[Sequence[Value]]) -> Table:
        """A table of `rows`, with columns of whole numbers aligned right.

        A name in `labels`, like "day", gives a column the phrase "label.day" as its title.
        """
        body = list(rows)
        header = self._row([self.phrases(f"label.{label}") for label in labels])
        counted = [bool(body) and type(body[0][place]) is int for place in range(len(labels))]
        return Table(
            tuple("right" if number else "left" for number in counted),
            header,
            tuple(map(self._row, body)),
        )

    def _row(self, cells: Sequence[Value]) -> Row:
        return Row(tuple(text(self._printable(format_value(cell))) for cell in cells))

    def _printable(self, words: str) -> str:
        """Replace the characters that the fonts lack with codes like [U+4E2D].

        So no subscriber's name can stop a proof from being rendered.
        """
        missing = unprintable(words, self.look)
        return words.translate({ord(letter): f"[U+{ord(letter):04X}]" for letter in missing})

    def section(self, key: str, *body: Block, number: int = 0) -> Clause:
        return Clause(f"{key}-{number}", "section", "", text(self.phrases(f"heading.{key}")), body)

    def cautions(self, sentences: Sequence[str]) -> list[Block]:
        warnings = tuple(Paragraph((Styled("strong", text(words)),)) for words in sentences)
        return [Box(warnings)] if warnings else []

    def kind_name(self, kind: str) -> str:
        return self.phrases.texts.get(f"kind.{kind}", kind)


def shown_time(at: str) -> str:
    moment = datetime.fromisoformat(at)
    return f"{format_date(moment.date())} {moment.time()}"
