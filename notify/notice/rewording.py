"""Quotes the old and the new wording of a text, cut down to the sentences that differ."""

import re
from collections.abc import Sequence
from itertools import groupby

from builder.text.prose import sentence_spans
from notify.diff.changes import Edit
from notify.notice.phrasing import BOLD

MOST_WORDS_TO_SENTENCE_END = 30
"""A quotation runs to its sentence's start or end if that is at most this many words away."""

CONTEXT_WORDS = 14
"""How many words are quoted beside a difference whose sentence is too long to quote whole."""


def excerpt(edits: Sequence[Edit], action: str) -> str:
    """The changed sentences of the old or the new text, with the differences marked bold.

    `action` is "deleted" for the old text, and "inserted" for the new one.
    """
    runs = []
    for at, edit in enumerate(edits):
        if edit.action == "kept":
            previous = "".join(
                one.text for one in edits[max(at - 2, 0) : at] if one.action != "deleted"
            )
            runs.append(_context(edit.text, previous, before=at > 0, after=at < len(edits) - 1))
        elif edit.action == action:
            runs.append(re.sub(r"\S(?:.*\S)?", lambda found: BOLD + found[0] + BOLD, edit.text))
    lines = (" ".join(line.split()) for line in "".join(runs).split("\n"))
    return "\n".join(map(_whole_words_bold, filter(None, lines)))


def _whole_words_bold(line: str) -> str:
    """The line with each partly bold word made wholly bold: not "8:00-**16**:00".

    This also keeps a web address in one piece, so that no line breaks inside it.
    """
    runs = line.split(BOLD)
    words, bold = "".join(runs), [at % 2 == 1 for at, run in enumerate(runs) for _letter in run]
    for word in re.finditer(r"\w(?:\S*\w)?", words):
        if any(bold[word.start() : word.end()]):
            bold[word.start() : word.end()] = [True] * len(word[0])
    pieces = []
    for is_bold, run in groupby(zip(words, bold, strict=True), key=lambda pair: pair[1]):
        piece = "".join(letter for letter, _bold in run)
        pieces.append(BOLD + piece + BOLD if is_bold else piece)
    return "".join(pieces)


def _context(words: str, previous: str, *, before: bool, after: bool) -> str:
    """Unchanged `words`, cut down to the parts that share a sentence with a difference.

    `before` and `after` say on which sides there is a difference. `previous` is the text that
    precedes `words`.
    """
    first, last = words.partition("\n")[0], words.rpartition("\n")[2]
    # Whether a full stop ends a sentence depends on the word before it.
    lead = previous[-8:]
    stop = next(end for _start, end in sentence_spans(lead + first) if end >= len(lead))
    opening = first[: stop - len(lead) + 1] if before else ""
    closing = last[sentence_spans(last)[-1][0] :] if after else ""
    head, tail = _first_words(opening), _first_words(closing[::-1])[::-1]
    left_out = words[len(head) : len(words) - len(tail)]
    cut = head != opening or tail != closing
    if not left_out.strip() or (cut and len(left_out) < 40 and "\n" not in left_out):
        return words
    if not (cut or (before and after)):
        return head + tail
    return f"{head} … {tail}"


def _first_words(words: str) -> str:
    """The text, or only its first few words if it is too long to quote whole."""
    if len(words.split()) <= MOST_WORDS_TO_SENTENCE_END:
        return words
    found = re.match(rf"(?:\s*\S+){{{CONTEXT_WORDS}}}\s*", words)
    return found[0] if found else words
