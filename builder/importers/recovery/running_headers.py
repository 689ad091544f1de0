"""Finding and dropping the running headers, footers and page numbers of an imported file."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from builder.importers.manuscript import ImportedPassage, Piece, Remark
from builder.importers.recovery.markers import marker_of, opens_clause
from builder.importers.runs import words_of
from builder.messages import _

_EDGE_LINES = 4
"""How many lines at the top and at the foot of a page can be a header or a footer."""

_SHORT = 20
"""A line of up to this many characters may recur on two pages by chance, and not as a header."""

# A line that may be a page number: "5", "– 5 –", "Oldal: 5/12", "5. oldal".
_PAGE_NUMBER = re.compile(
    r"[-–— ]*(?:(?:oldal|page):? )?(\d{1,4})(?:\.? ?(?:/|of) ?\d{1,4})?"
    r"(?:\.? ?old(?:al|\.).{0,20})?[-–— ]*",
    re.IGNORECASE,
)
_ROMAN = re.compile("i{1,3}|iv|vi{0,3}")
# A line that is a page number wherever it stands: "5. oldal", "oldal 5 / 12", "- 5 -".
_SPELLED_OUT = re.compile(
    r"\d{1,4}\.? ?(?:/ ?\d{1,4}\.? )?oldal(?: ?/ ?\d{1,4})?|oldal:? \d{1,4} ?/ ?\d{1,4}"
    r"|- \d{1,4} -",
    re.IGNORECASE,
)


def drop_running_headers(pieces: Sequence[Piece], remarks: list[Remark]) -> list[Piece]:
    """Drop the lines that recur at the edges of pages, and lines that are only "5. oldal"."""
    texts = {i: words_of(p.runs) for i, p in enumerate(pieces) if isinstance(p, ImportedPassage)}
    pages: dict[int, list[int]] = defaultdict(list)
    for index, piece in enumerate(pieces):
        if isinstance(piece, ImportedPassage) and piece.page:
            pages[piece.page].append(index)
    dropped = {index for index, text in texts.items() if _SPELLED_OUT.fullmatch(text)}
    for _round in range(_EDGE_LINES):
        # On a page that a table fills, the footer is the first line as well as the last.
        usual = Counter(re.sub(r" \d{1,3}$", "", texts[index]) for index in dropped)
        for edge in (0, -1):
            lines = {page: texts[indexes[edge]] for page, indexes in pages.items() if indexes}
            found = _recurring(lines, len(pages))
            # Front matter has the same footer without its number, or with a Roman one.
            found |= {
                page
                for page, text in lines.items()
                if edge and _is_front_matter_footer(text, usual)
            }
            dropped |= {pages[page][edge] for page in found}
        for indexes in pages.values():
            indexes[:] = [
                i for at, i in enumerate(indexes) if i not in dropped or 0 < at < len(indexes) - 1
            ]
    dropped |= _displaced_header_lines(pages, texts, Counter(texts[index] for index in dropped))
    if dropped:
        order = sorted(dropped)
        message = _("Running headers, footers and page numbers ({count} lines).")
        quoted = tuple(texts[index] for index in order)
        remarks.append(Remark("dropped", message.format(count=len(order)), 0, quoted, routine=True))
    return [piece for index, piece in enumerate(pieces) if index not in dropped]


def _is_front_matter_footer(text: str, usual: Counter[str]) -> bool:
    """Whether `text` is a footer of the front matter: a usual one, or a Roman page number."""
    return (bool(text) and usual[text] > 2) or (usual.total() > 2 and bool(_ROMAN.fullmatch(text)))


def _displaced_header_lines(
    pages: dict[int, list[int]], texts: dict[int, str], dropped_texts: Counter[str]
) -> set[int]:
    """The indexes of running header lines that stand right after a lone clause number.

    Text extractors may put a clause's number between the parts of a running header.
    """
    usual = {text for text, count in dropped_texts.items() if count > 2 and not marker_of(text)}
    return {
        index
        for indexes in list(pages.values())[1:]
        for before, index in pairwise(indexes[:_EDGE_LINES])
        if texts[index] in usual and (marker := marker_of(texts[before]))
        if marker.printed == texts[before] and marker.kind != "annex"
    }


def _recurring(lines: dict[int, str], page_count: int) -> set[int]:
    """The pages whose top or bottom line, given in `lines`, is a running header or footer.

    Such a line recurs on nearby pages, unchanged or with a number that rises with the page.
    """
    groups: dict[tuple[str, int], list[int]] = defaultdict(list)
    for page, text in lines.items():
        if number := _PAGE_NUMBER.fullmatch(text):
            groups["", int(number[1]) - page].append(page)
        elif text and len(text) < 200:
            groups[text, 0].append(page)
            # "3. Díjak" on page 3 counts with the page only by chance.
            counters = () if opens_clause(text) else re.finditer(r"\d{1,4}", text)
            for digits in counters:
                rest = f"{text[: digits.start()]}#{text[digits.end() :]}"
                groups[rest, int(digits[0]) - page].append(page)
    found = _similar_header_pages(lines, page_count)
    for (text, _offset), pages in groups.items():
        dense = len(pages) * 5 >= (pages[-1] - pages[0] + 1) * 2
        after_cover = page_count == 3 and pages == [2, 3] and len(text) > _SHORT
        least = 3 if text and page_count > 2 and not after_cover else 2
        if len(pages) >= least and (dense or not text):
            marker = marker_of(text)
            # An annex's title may be its running header too: the first one is the heading.
            found.update(pages[1:] if marker and marker.kind == "annex" else pages)
    return found


def _similar_header_pages(lines: dict[int, str], page_count: int) -> set[int]:
    """The pages whose line starts or ends the same as on most other pages.

    This finds a running header that varies because it names the current chapter.
    """
    groups: dict[str, list[int]] = defaultdict(list)
    for page, text in lines.items():
        if 24 < len(text) < 200 and not marker_of(text):
            groups[f"{text[:24]}…"].append(page)
            groups[f"…{text[-24:]}"].append(page)
    least = max(4, page_count * 0.6)
    return {page for pages in groups.values() if len(pages) >= least for page in pages}
