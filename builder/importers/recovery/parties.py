"""Telling which of the terms' opening lines are about the provider, and which about others."""

import re
from collections.abc import Iterator
from typing import Literal, assert_never

from builder.hungarian.spelling import fold
from builder.importers.manuscript import ImportedTable
from builder.importers.recovery.outline import OutlineEntry
from builder.importers.runs import OBJECT, text_of, words_of

CAPITAL = "A-ZÁÉÍÓÖŐÚÜŰ"
# A company's legal form: "Kft.", "ZRT", "Részvénytársaság".
_FORM = r"(?:(?i:Kft|Zrt|Nyrt|Bt|Kkt)\b\.?|\w*[Tt][aá]rsas[aá]g\b)"
# One word of a name: "Minta", "eMinta", "3Net".
_NAME_WORD = rf"(?!Az? |Szolgáltató )(?:\d{{1,3}}-?|[a-z]{{1,12}})?[{CAPITAL}][\w&.-]{{0,40}}"
# "Minta Net Kft.", "Példa és Társa Bt."
COMPANY = rf"\b(?:{_NAME_WORD} (?:és |& )?){{1,8}}{_FORM}"
# "Minta Ottó", "dr. Példa Anna Mária"
_PERSON = rf"(?:(?i:dr|ifj|id)\. )?(?:{_NAME_WORD} ){{1,3}}{_NAME_WORD}"
# "Minta Ottó egyéni vállalkozó", "Példa Anna e.v."
_SOLE_TRADER = rf"\b({_PERSON}),? \(?(?:[Ee]gyéni [Vv]állalkozó|(?i:e\. ?v\.|ev\b))"
# "neve", "Név"
_NAME_LABEL = r"(?i:neve|n[eé]v)"
NAMES = (
    rf"{_NAME_LABEL}:? +(?:az? )?({COMPANY})",
    rf"{_NAME_LABEL}:? +{_SOLE_TRADER}",
    rf"(?m)^(?:(?:A )?\w+ neve|Név|Cégnév): +({_PERSON})$",
    f"({COMPANY})",
    _SOLE_TRADER,
)
"""Patterns whose group 1 is a provider's name, the most reliable first.

They match, for example, "Név: Minta Net Kft." and "Név: Minta Ottó egyéni vállalkozó".
"""

# The space between two sentences: "a díjat megfizeti. A számla".
_SENTENCE_END = re.compile(rf"(?<=[a-záéíóöőúüű)]{{4}}\.) (?=[{CAPITAL}])")
# The patterns below are matched in lower case and without accents.
# An authority or another outside party: "bekelteto testulet", "tarhelyszolgaltato", "nmhh".
_THIRD_PARTY = re.compile(
    r"nemzeti (?:media|adatv)|fel.gyeleti szerv|bekelteto|tarhely(?:et|-? ?szolgaltato)"
    r"|hatosag(?!i)|(?<!ceg)birosag(?!\w* (?:mint )?cegb)|kormanyhivatal|\bnaih\b|\bnmhh\b"
    r"|kozremukodo|adatfeldolgozo|alvallalkozo|jogorvoslat|futarszolg|adatvedelmi tisztvis"
)
# "Nyilvántartó hatóság: …" is one of the company's own details.
_REGISTER = re.compile(r"nyilvantart|bejegyz")
# A word for the provider: "szolgaltato", "uzemelteto", "tarsasag".
_PROVIDER = r"(?:szolgaltat(?:o|.\b)|uzemelteto|elado|vallalkoz(?:o|as)|tarsasag|ceg)"
# A title over the provider's details: "a szolgaltato adatai", "impresszum", "ugyfelszolgalat".
_OWN_TITLE = re.compile(
    rf"{_PROVIDER}(?:nak)?(?: ?(?:adat|nev|cim|szekh|elerhet|megnevez)|:?$)|impresszum|elerhetoseg"
    r"|^adat(?:ok|aink)|altalanos adat|honlap.{0,6} cim|gyfelszolgalat|hibabejelent"
    r"|^kapcsolat(?:tart\w+|felvetel)?:?$"
)
# A label that names the provider: "a szolgaltato neve:".
_OWN_LABEL = re.compile(rf"(?:az? )?{_PROVIDER}\b[^:.]{{0,40}}:")
# The label of a company detail: "szekhelye:", "adoszam:".
_DETAIL = re.compile(r"(?:szekhely|adoszam|cegjegyzek)[^:.]{0,12}:")
# Words of a sentence that introduces the provider: "szekhely", "a tovabbiakban: szolgaltato".
_INTRODUCES = re.compile(
    r"szekhely|cegjegyzek|adoszam|uzemeltet|cegn.v|\bnev:|szolgaltato(?: neve|:| az? )|nyujt"
    rf"|(?:tovabbiakban|mint):? \W?{_PROVIDER}|\(\W?szolgaltato|szerzodesi feltetel|\baszf"
)

_About = Literal["provider", "other", ""]


class ProviderTextFinder:
    """Picks out the text that is about the provider, when given the blocks in reading order.

    That text is the cover, a section whose title names the provider's details, or what follows the
    sentence that introduces the provider. It ends at a title, or where another party is named.
    """

    def __init__(self) -> None:
        self.name = ""
        self.about: _About = "provider"
        self.titles: list[tuple[int, _About]] = []

    def lines_of(self, block: OutlineEntry | ImportedTable) -> list[str]:
        """Read the next block, and return those of its lines that are about the provider."""
        if isinstance(block, OutlineEntry) and block.is_heading:
            title = fold(words_of(block.runs)[:120])
            outer = [up for up in self.titles if up[0] < block.depth]
            about = _subject(title) or (outer[-1][1] if outer else "")
            self.titles = [*outer, (block.depth, about)]
            self.about = about if title or self.about == "other" else self.about
        lines = (" ".join(self._own_sentences(line)) for line in _text(block).splitlines())
        return list(filter(None, lines))

    def _own_sentences(self, line: str) -> Iterator[str]:
        if self.titles and self.titles[-1][1] == "other":
            return
        for sentence in _SENTENCE_END.split(line):
            own = sentence[: self._other_party_offset(sentence)]
            folded, name = fold(own), _name_in(own)
            if _OWN_LABEL.match(folded) or (_DETAIL.match(folded) and not self.about):
                self.about = "provider"
            if name and not self.name and self.about != "other":
                is_titled = self.about == "provider" and self.titles
                if not (is_titled or _INTRODUCES.search(folded) or len(own) < len(name) + 20):
                    return
                self.name, self.about = name, "provider"
            elif name and self.name and _INTRODUCES.search(folded):
                self.about = "provider"
            if self.about == "provider":
                yield own
            if own != sentence:
                # What follows a label such as "Tárhelyszolgáltató:" is about that party.
                if len(own) < 25 or line.endswith(":"):
                    is_sentence = line.endswith(".") and ":" not in line and len(line) > 60
                    self.about = self.about if is_sentence else "other"
                return

    def _other_party_offset(self, sentence: str) -> int:
        """The offset at which an authority or a second company is first named; else the length."""
        folded = "".join(fold(letter)[:1] or " " for letter in sentence)
        party = None if _REGISTER.search(folded) else _THIRD_PARTY.search(folded)
        companies = list(re.finditer(COMPANY, sentence))
        own = self.name or (companies[0][0] if companies else "")
        others = [found.start() for found in companies if not _is_same(own, found[0])]
        return min([*others, party.start() if party else len(sentence)])


def _subject(title: str) -> _About:
    """Whom a section with this folded title is about: "provider", "other", or "" if unclear."""
    is_other, is_own = _THIRD_PARTY.search(title[:60]), _OWN_TITLE.search(title)
    if is_other and not (
        is_own and is_own.end() <= is_other.start() and "szolgaltato" in is_own[0]
    ):
        return "other"
    return "provider" if is_own else ""


def _name_in(sentence: str) -> str:
    return next((found[1] for pattern in NAMES if (found := re.search(pattern, sentence))), "")


def _is_same(name: str, other: str) -> bool:
    """Whether the company name `other` should not count as a different party from `name`.

    That holds if either name has the other's first word, as a short form does. It also holds for a
    bank, which is only named beside the provider's account number.
    """
    words, others = fold(name).split(), fold(other).split()
    return words[0] in others or others[0] in words or "bank" in fold(other)


def _text(block: OutlineEntry | ImportedTable) -> str:
    if isinstance(block, OutlineEntry):
        return text_of(block.runs).replace(OBJECT, "")[:2000]
    if isinstance(block, ImportedTable):
        rows = ([words_of(cell).rstrip(":") for cell in row.cells] for row in block.rows[:40])
        return "\n".join(": ".join(cells)[:500] for cells in rows)
    assert_never(block)
