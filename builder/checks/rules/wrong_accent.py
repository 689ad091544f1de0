"""Reports õ and û, which a wrong code page leaves for ő and ű, and the ı of old PDF drivers."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan
from builder.messages import _
from builder.text.prose import Prose

_WRONG = "õûÕÛ"
_RIGHT = str.maketrans(_WRONG, "őűŐŰ")
_MANY = 10
# These drivers also print ő for ű, so no replacement can mend the text.
_DOTLESS = "ıİ"


def find(analysis: Analysis) -> Iterator[Fault]:
    prose = analysis.prose
    yield from _dotless(prose)
    by_file: dict[str, list[int]] = {}
    if any(letter in prose.text for letter in _WRONG):
        for letter in re.finditer(f"[{_WRONG}]", prose.text):
            file = prose.passage_at(letter.start()).holder.origin.file
            by_file.setdefault(file, []).append(letter.start())
    for positions in by_file.values():
        count = len(positions)
        if count > _MANY:
            message = _(
                '"{text}" should be "{right}", and there are {count} such letters in all. '
                "Replace every õ with ő and every û with ű."
            )
        else:
            message = _('"{text}" has a wrong accent. Write "{right}".')
        for position in positions[:1] if count > _MANY else positions:
            word = prose.quote(position, position + 1).rstrip(".")
            filled = message.format(text=word, right=word.translate(_RIGHT), count=count)
            yield Fault(ProseSpan(position, position + 1), filled)


def _dotless(prose: Prose) -> Iterator[Fault]:
    """Report once that the text has ı in place of ő, if it has more than three such letters.

    Fewer may be right, as in a Turkish name in a rate table.
    """
    count = sum(map(prose.text.count, _DOTLESS))
    if count > 3 and (letter := re.search(f"[{_DOTLESS}]", prose.text)):
        message = _(
            '"{text}" has ı in place of ő, and there are {count} such letters in all. '
            "Replace them, and proofread each ő, which may stand for ű."
        )
        word = prose.quote(*letter.span()).rstrip(".")
        yield Fault(ProseSpan(*letter.span()), message.format(text=word, count=count))
