"""Collects what the import report must say about one paragraph of a Word file."""

from dataclasses import dataclass, field

from builder.files.text import one_line
from builder.importers.manuscript import Remark
from builder.importers.readers.word.package import Element, tag
from builder.messages import _


@dataclass
class ParagraphRemarks:
    """The remarks on one paragraph, and its struck-through and hidden text, for the report."""

    place: int = 0
    """The paragraph's number. In a footnote, the number of the paragraph that has its mark."""
    remarks: list[Remark] = field(default_factory=list)
    struck: list[str] = field(default_factory=list)
    hidden: list[str] = field(default_factory=list)

    def review(self, message: str, quoted: str) -> None:
        self.remarks.append(Remark("review", message, quoted=(quoted,)))

    def unread(self, name: str, words: str = "") -> None:
        """Report that the element or field `name` could not be read, quoting its `words`."""
        message = _(
            'Word may show something here that could not be read ("{name}"). '
            "Compare the text with the original, and type in what is missing."
        )
        self.review(message.format(name=name[:60]), words or name)


def typed_text(element: Element) -> str:
    """All the text within `element` on one line, deleted text included, to quote in a report."""
    parts = element.iter("{*}t", "{*}delText", "{*}p")
    return one_line("".join(" " if tag(part) == "p" else part.text or "" for part in parts))
