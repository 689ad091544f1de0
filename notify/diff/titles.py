"""Evens out opening lines that one imported file took for its title and the other for text."""

from dataclasses import replace

from builder.library.wording import load_phrases
from builder.model import Blocks, Document, Paragraph, text
from notify.diff.word_sequence import WordSequence, words_in

_OPENING_WORDS = 300


def with_same_titles(old: Document, new: Document) -> tuple[Document, Document]:
    """Give both documents one title and subtitle, if they differ only in what was taken as such.

    The title of a file that prints none is "", and becomes the usual one.
    """
    usual = load_phrases("document")("terms_title")
    if _cover_words(old) != _cover_words(new):
        before, after = _with_title_in_body(old, new), _with_title_in_body(new, old)
        if _cover_words(before) != _cover_words(after):
            return replace(old, title=old.title or usual), replace(new, title=new.title or usual)
        old, new = replace(old, body=before.body), replace(new, body=after.body)
    shown = new if new.title else old
    title, subtitle = shown.title or usual, shown.subtitle
    return replace(old, title=title, subtitle=subtitle), replace(
        new, title=title, subtitle=subtitle
    )


def _cover_words(document: Document) -> list[str]:
    return words_in(f"{document.title} {document.subtitle}")


def _with_title_in_body(side: Document, other: Document) -> Document:
    """`side`, with its title and subtitle moved into its body wherever `other` has them as text."""
    opening = WordSequence(other.body[:_OPENING_WORDS]).texts[:_OPENING_WORDS]
    body, kept = side.body, []
    for line in (side.title, side.subtitle):
        words = words_in(line)
        place = _place_of(words, opening)
        if place is None or _place_of(words, _cover_words(other)) is not None:
            kept.append(line)
        else:
            body = _inserted(body, line, place)
    return replace(side, title=" ".join(kept), subtitle="", body=body)


def _place_of(words: list[str], within: list[str]) -> int | None:
    """The index at which the list `words` first occurs in `within`; None if it does not."""
    places = range(len(within) if words else 0)
    return next((at for at in places if within[at : at + len(words)] == words), None)


def _inserted(body: Blocks, line: str, place: int) -> Blocks:
    """`body`, with `line` as a new paragraph before the block that holds word number `place`."""
    index = 0
    while index < len(body) and place > 0:
        place -= len(WordSequence(body[index : index + 1]).words)
        if place >= 0:
            index += 1
    return (*body[:index], Paragraph(text(line)), *body[index:])
