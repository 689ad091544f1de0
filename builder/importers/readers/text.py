"""Reads plain text: typed, saved from Word, extracted from a PDF or recognised from a scan."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from builder.files.text import read_text
from builder.importers.manuscript import ImportedPassage, Joint, Manuscript, Remark
from builder.importers.readers.columns import is_rule, with_tabs
from builder.importers.readers.inline_markup import read_plain_line
from builder.importers.recovery.wrapping import ends_sentence
from builder.messages import _

# "- első elem", "• első elem", but not "- Ft", which stands for no charge.
_BULLET = re.compile(r"( *)(?:(?P<dash>[-–])|[*•]) +(?!Ft\b)(?=\S)")
# What OCR makes of a bullet: "e Első elem", "» Első elem"
_MISREAD_BULLET = re.compile(r"([eo=«»©®¢])\s+(?=\S)")
_WIDEST = 160
"""The most characters that a printed line holds. Longer lines are whole paragraphs."""


def read(path: Path) -> Manuscript:
    text = read_text(path)
    numbered = {
        n: line for n, line in enumerate(with_tabs(text.split("\n")), 1) if line is not None
    }
    lines = list(numbered.values())
    prose = (line for line in lines if "\t" not in line and "....." not in line)
    width = _wrap_width([" ".join(line.split()) for line in prose])
    has_blanks = sum(not line.strip() for line in lines) > len(lines) / 10
    signs = _misread_bullets(lines)
    passages: list[ImportedPassage] = []
    misread: list[str] = []
    page, before = int("\f" in text), ""
    for place, typed in numbered.items():
        page += typed.count("\f")
        line = typed.replace("\f", "")
        bare = " ".join(line.split())
        if not bare or is_rule(bare):
            before = ""
            continue
        close = bool(before) and "\f" not in typed
        joint: Joint = "unsure" if width or (has_blanks and not close) else "apart"
        if close and width and _is_wrapped(before, bare, width, has_blanks):
            joint = "wrapped"
        passage = ImportedPassage((), place, joint=joint, close=close, page=page)
        in_list = bool(passages and passages[-1].bullet) or misread[-1:] == [before]
        in_sentence = joint == "wrapped" and before[-1].isalnum() and not in_list
        sign = _MISREAD_BULLET.match(bare)
        if (bullet := _BULLET.match(line)) and not (in_sentence and bare[0] == "–"):
            passage = replace(passage, bullet=1, dash=bullet["dash"] or "")
            line = line[bullet.end() :]
        elif sign and sign[1] in signs and not (in_sentence and bare[sign.end()].islower()):
            if sign[1].isalpha():
                # The letter may be a real word, so it is kept; but it starts a paragraph.
                passage = replace(passage, joint="apart")
                misread.append(bare)
            else:
                passage, line = replace(passage, bullet=1), bare[sign.end() :]
        passages.append(replace(passage, runs=read_plain_line(line)))
        before = bare
    message = _(
        '{count} paragraphs start with a lone "e" or "o", which text recognition makes of a '
        'bullet. The letters were kept: replace each with "-" where it is one.'
    )
    remark = Remark("review", message.format(count=len(misread)), 0, tuple(misread))
    return Manuscript(tuple(passages), "line", (remark,) if misread else ())


def _wrap_width(lines: list[str]) -> int:
    """The line length at which the text was wrapped; 0 where each line is a whole paragraph."""
    cut = sorted(
        len(line)
        for line, following in pairwise(lines)
        if not ends_sentence(line)
        and following
        and len(line) >= (30 if following[0].islower() else 60)
    )
    width = cut[len(cut) * 85 // 100] if cut else 0
    filled = [line for line in lines if line]
    too_long = sum(len(line) > width * 1.25 for line in filled)
    is_regular = len(cut) > len(filled) / 20 and too_long <= len(filled) / 20
    return width if is_regular and width <= _WIDEST else 0


def _is_wrapped(before: str, line: str, width: int, has_blanks: bool) -> bool:
    # Proportional type fits a varying number of letters on a line.
    is_full = len(before) + 1 + len(line.split()[0]) > width * 0.85
    if ends_sentence(before):
        return is_full and (has_blanks or line[0].islower())
    return is_full or (line[0].islower() and len(before) > width / 2)


def _misread_bullets(lines: list[str]) -> set[str]:
    """The characters, such as "e" or "»", that OCR has put in place of this file's bullets.

    A character counts if it opens at least three lines and a capital letter follows it there.
    """
    found = (_MISREAD_BULLET.match(line.strip()) for line in lines)
    signs = [sign[1] for sign in found if sign and sign.string[sign.end()].isupper()]
    return {sign for sign in set(signs) if signs.count(sign) >= 3}
