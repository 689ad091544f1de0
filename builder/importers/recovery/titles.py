"""Recognising titles by their wording and type, where no heading style marks them."""

import re
from itertools import takewhile

from builder.importers.manuscript import ImportedPassage
from builder.importers.runs import ImportedRuns, text_of, wholly, words_of

_SHORT = 90


def stands_out(passage: ImportedPassage) -> bool:
    """Whether a passage has a heading style, or is wholly in bold, italics or capitals."""
    if passage.level:
        return True
    text = passage.text
    if len(text) > 700:
        return False
    capitals = text.isupper() and sum(map(str.isalpha, text)) > 3
    return capitals or wholly(passage.runs, "strong") or wholly(passage.runs, "emphasis")


def reads_as_title(words: str) -> bool:
    """Whether these words, after a number, are a title and not a sentence or a list item."""
    if not words[:1].isupper() or len(words) > 400:
        return False
    if words.endswith(":"):
        return len(words.split()) <= 3
    is_field = ": " in words and "(" not in words.partition(": ")[0]
    return not words.endswith((".", ",", ";", "!", ".)", ".”")) and not is_field


def run_in_title(runs: ImportedRuns) -> int:
    """The length of a bold title that opens its paragraph, as in "**Díjak.** A díj…"; else 0."""
    bold = tuple(takewhile(lambda run: "strong" in run.styles or not run.text.strip(), runs))
    words = text_of(bold).rstrip(". ")
    is_title = len(words) <= _SHORT and reads_as_title(words)
    goes_on = re.match(r"\.\ufffc? +[\[„“(]?(\w)", text_of(runs)[len(words) :])
    return len(words) + 1 if is_title and goes_on and goes_on[1].isupper() else 0


def is_plain_title(passage: ImportedPassage) -> bool:
    """Whether a passage with no number or heading style is a title: short, and bold or `listed`."""
    if passage.bullet or passage.boxed or len(passage.text) > _SHORT or "\n" in passage.text:
        return False
    words = words_of(passage.runs)
    if not reads_as_title(words) or words.endswith(":") or sum(map(str.isdigit, words)) > 5:
        return False
    return passage.listed or wholly(passage.runs, "strong")
