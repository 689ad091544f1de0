"""Taking the title, subtitle, effective date and company details off an imported file's cover."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from builder.hungarian.dates import parse_date
from builder.hungarian.spelling import fold
from builder.importers.manuscript import ImportedPassage, ImportedTable, Piece, Remark
from builder.importers.recovery.markers import opens_clause
from builder.importers.recovery.parties import COMPANY
from builder.importers.recovery.titles import reads_as_title, stands_out
from builder.importers.runs import OBJECT, ImportedRun, words_of
from builder.library.wording import Phrases
from builder.messages import _

_MOST_COVER_PASSAGES = 30
"""The most passages that a cover page can have."""

_DETAILS = ("address", "company_number", "tax_number", "phone", "email", "website")
# In folded text: "altalanos szerzodesi feltetelek".
_TERMS = re.compile(r"altal.nos szerz.desi feltetel")
# A subtitle that says what or whom the terms are for: "internetszolgáltatásra",
# "üzleti előfizetők részére".
_SUBJECT = re.compile(r".*(?:r[ae]|h[oeö]z|r[óő]l|részére|számára)\)?")
# "Hatályos: 2024. március 1-jétől", "Hatálybalépés napja: 2024.03.01."
_EFFECTIVE = re.compile(
    r"(?:hatály(?:os|a|ba ?lép\w*)?|érvényes(?:ség)?)(?: (?:kezdete|napja|dátuma|időpontja))?:? "
    r"(\d{4}[-. ]+\w+[-. ]+\d\d?)\.?(?:-\w+| napjától)?(?: visszavonásig)?\.?",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class ImportedCover:
    """What was read from the cover page of an imported file."""

    title: str = ""
    subtitle: str = ""
    effective: date | None = None
    parameters: Mapping[str, str] = field(default_factory=dict)
    title_is_printed: bool = True


def take_cover(
    pieces: Sequence[Piece], contents_place: int, phrases: Phrases, remarks: list[Remark]
) -> tuple[ImportedCover, list[Piece]]:
    """Return the cover's data, and the pieces without the lines that the generated cover prints.

    Any other text of the cover page stays, before the first heading.
    """
    pieces = [line for piece in pieces for line in _as_lines(piece, contents_place, phrases)]
    front: dict[int, ImportedPassage] = {}
    for index, piece in enumerate(pieces[: min(_MOST_COVER_PASSAGES, len(pieces) - 1)]):
        if isinstance(piece, ImportedPassage) and opens_clause(piece.text):
            break
        if isinstance(piece, ImportedPassage) and OBJECT not in piece.text:
            front[index] = piece
    words = {index: words_of(passage.runs) for index, passage in front.items()}
    before_contents = [i for i, piece in enumerate(pieces) if piece.place < contents_place]
    page = before_contents if len(before_contents) <= _MOST_COVER_PASSAGES else []
    at = _title_index(pieces, front)
    title = "" if at is None else words.pop(at)
    if at is None and (lines := _prominent_title(front, page)):
        title, at = " ".join(words.pop(index) for index in lines), lines[-1]
    subtitle = (
        words.pop(at + 1)
        if at is not None and _is_subtitle(front.get(at + 1), at + 1 in page)
        else ""
    )
    effective = _take_date(words, front, remarks)
    parameters = _take_details(words, page, phrases, remarks)
    # The generated cover has the provider's name above the title too.
    if (
        at
        and at - 1 in words
        and (front[at - 1].style == "cover provider" or re.fullmatch(COMPANY, words[at - 1]))
    ):
        parameters["provider.name"] = words.pop(at - 1)
    rest = [
        _demoted(front[index]) if index in front and index in page else piece
        for index, piece in enumerate(pieces)
        if index in words or index not in front
    ]
    return ImportedCover(title, subtitle, effective, parameters), rest


def _as_lines(piece: Piece, contents_place: int, phrases: Phrases) -> list[Piece]:
    """Turn a cover's table of company details into one passage per row; keep any other piece.

    Such details are lined up with tabs, so they were read as a table.
    """
    if isinstance(piece, ImportedTable) and piece.place < contents_place:
        labels = tuple(phrases(f"company.{key}") for key in _DETAILS)
        if all(
            len(row.cells) == 2 and words_of(row.cells[0]).startswith(labels) for row in piece.rows
        ):
            return [
                ImportedPassage((*r.cells[0], ImportedRun(" "), *r.cells[1]), r.place)
                for r in piece.rows
            ]
    return [piece]


def _is_subtitle(passage: ImportedPassage | None, on_cover: bool) -> bool:
    text = words_of(passage.runs) if passage else ""
    if passage and passage.style == "subtitle":
        return True
    is_phrase = 0 < len(text) < 250 and not re.search(r"[.:]$|: ", text)
    if not is_phrase or re.fullmatch(COMPANY, text):
        return False
    is_wording = on_cover and len(text.split()) > 1 and not re.search(r"\d", text)
    return is_wording or text[0].islower() or bool(_SUBJECT.fullmatch(text.lower()))


def _take_date(
    words: dict[int, str], front: dict[int, ImportedPassage], remarks: list[Remark]
) -> date | None:
    """Remove the lines that state the effective date from `words`, and return that date."""
    effective = None
    for index, text in list(words.items()):
        if (match := _EFFECTIVE.fullmatch(text)) and (day := _day(match[1])):
            effective = day
            del words[index]
            message = _(
                'The old effective date, "{text}". The cover shows the date that you give '
                "to `aszf release --effective`."
            )
            remarks.append(
                Remark("dropped", message.format(text=text), front[index].place, routine=True)
            )
    return effective


def _take_details(
    words: dict[int, str], page: list[int], phrases: Phrases, remarks: list[Remark]
) -> dict[str, str]:
    """Remove the draft stamp and the company's details from `words`; return those as parameters.

    Only details that are labelled as on the generated cover are recognised.
    """
    stamp, note = phrases("draft"), phrases("draft_note")
    parameters, quoted = {}, []
    for index, text in list(words.items()):
        labelled = (key for key in _DETAILS if text.startswith(f"{phrases(f'company.{key}')} "))
        if index in page and (key := next(labelled, None)):
            parameters[f"provider.{key}"] = text.removeprefix(f"{phrases(f'company.{key}')} ")
        elif text not in (stamp, note, f"{stamp} {note}", f"{stamp} – {note}"):
            continue
        quoted.append(words.pop(index))
    if quoted:
        message = _("Lines of the cover that the generated cover prints by itself.")
        remarks.append(Remark("dropped", message, 0, tuple(quoted), routine=True))
    return parameters


def _title_index(pieces: Sequence[Piece], front: dict[int, ImportedPassage]) -> int | None:
    """The index of the document's title, by its style, wording or heading level; None if none."""
    for index, passage in front.items():
        if passage.style in ("title", "cover title"):
            return index
    for index, passage in list(front.items())[:12]:
        text = passage.text
        if _TERMS.search(fold(text[:120])) and len(text) < 200 and not text.endswith((".", ":")):
            return index
        if len(text) > 250:
            break
    levels = [piece.level for piece in pieces if isinstance(piece, ImportedPassage) and piece.level]
    stands_alone = len(levels) > 1 and levels[0] < min(levels[1:])
    return 0 if 0 in front and front[0].level and stands_alone else None


def _prominent_title(front: dict[int, ImportedPassage], page: list[int]) -> list[int]:
    """The indexes of the first title-like line that stands out on the cover page.

    A title in capitals may take up to three lines.
    """
    lines: list[int] = []
    for index in (index for index in page if index in front):
        words = words_of(front[index].runs)
        fits = stands_out(front[index]) and reads_as_title(words) and len(words) < 150
        if lines and not (fits and words.isupper() and front[lines[-1]].text.isupper()):
            break
        if fits and not re.fullmatch(COMPANY, words):
            lines.append(index)
    return lines[:3]


def _demoted(passage: ImportedPassage) -> ImportedPassage:
    """A heading of the cover page as bold running text, since it starts no section there."""
    if not passage.level:
        return passage
    runs = tuple(replace(run, styles=run.styles | {"strong"}) for run in passage.runs)
    return replace(passage, runs=runs, level=0, listed=False)


def _day(text: str) -> date | None:
    try:
        return parse_date(text)
    except ValueError:
        return None
