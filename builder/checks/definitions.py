"""The terms that a document defines, in a glossary or with "(a továbbiakban: X)"."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from builder.checks.fault import ProseSpan
from builder.hungarian.spelling import fold_in_place
from builder.model import Paragraph, Styled, plain
from builder.text.prose import Passage, Prose

# All patterns here but `_ENTRY` match folded text.
# "(a továbbiakban: Szolgáltató)", "(a továbbiakban együtt: Felek)"
_HENCEFORTH = re.compile(
    r"tovabbiakban(?: egyutt(?:esen)?| roviden)?(?: ?: ?| (?=[\"„]))([^()\[\];\n\t]{2,80})[)\]]"
)
# "e pont alkalmazásában a ", before a term that holds for one clause only
_FOR_THIS_CLAUSE = re.compile(
    r"\b(?:e|ezen|jelen) (?:bekezdes|(?:al)?pont|fejezet)[a-z]* (?:[a-z]+ ){0,2}$"
)
# A glossary's heading: "Fogalmak", "Értelmező rendelkezések"
_GLOSSARY = re.compile(r"\bfogal(?:om|mak)|ertelmezo rendelk|definici|^meghatarozasok")
# A term before its definition: "3. Hűségidő: az az idő"
_ENTRY = re.compile(r"(?:\d{1,3}\.? ?)?(?:[a-z][.)] ?)?([^\W\d][^:;\n]{1,70}?) ?: (?=\S)")
# How a definition begins: "az a személy", "olyan eszköz", "a díj, amely"
_DEFINING = re.compile(r"(?:az az?|azon|(?:minden )?olyan) |az? [^,.]{1,60}, a(?:mely|ki)")
# "Székhely", "Adószáma": a glossary often gives the provider's details in the form of terms.
_COMPANY_DETAIL = re.compile(
    r"(?:\b(?:cegnev|neve|szekhely|adoszam|cegjegyzek ?szam|bankszamlaszam|cegbirosag"
    r"|telefon|e-?mail|honlap|tarhely-?szolgaltato)j?[ae]?|\bcime|\btelefonszama|^kepviselo(?:je)?)$"
)
_QUOTES = " „”“\"'*"
_MOST_WORDS = 7
_MANY = 5
"""More faulty definitions than this in one chapter's glossary are reported together."""


@dataclass(frozen=True, slots=True)
class Definition:
    """A term that the document defines, with the span of its definition in `Prose.text`."""

    term: str
    start: int
    end: int
    """Where the definition ends. A mention of the term before this does not count as a use."""
    in_glossary: bool
    local: bool = False
    """Whether the definition holds for one clause only."""

    @property
    def words(self) -> ProseSpan:
        """The span of the term itself in `Prose.text`."""
        return ProseSpan(self.start, self.start + len(self.term))


def read_definitions(prose: Prose) -> list[Definition]:
    found = [*_abbreviations(prose), *_entries(prose)]
    return sorted(found, key=lambda definition: definition.start)


def _abbreviations(prose: Prose) -> Iterator[Definition]:
    """The short forms that the text introduces with "(a továbbiakban: X)"."""
    for match in _HENCEFORTH.finditer(prose.folded):
        term = prose.text[match.start(1) : match.end(1)].strip(_QUOTES)
        # "(a továbbiakban: ÁSZF-et)" takes the sentence's ending.
        term = re.sub(r"(?<=[A-Z.])-[a-záéíóöőúüű]{1,4}$", "", term)
        local = _FOR_THIS_CLAUSE.search(prose.folded, max(match.start() - 50, 0), match.start())
        if term and term.count(" ") < _MOST_WORDS:
            yield Definition(term, match.start(1), match.end(1), False, bool(local))


def _entries(prose: Prose) -> list[Definition]:
    """The definitions in the form "Term: meaning", in a glossary or with the term in bold."""
    glossaries: set[int] = set()
    entries: list[Definition] = []
    labels: list[Definition] = []
    for passage in prose.passages:
        holder = passage.holder
        if passage.path and holder is passage.path[-1]:
            if _GLOSSARY.search(prose.folded[passage.start : passage.end]):
                glossaries.add(id(holder))
        elif isinstance(holder, Paragraph) and (
            entry := _ENTRY.match(prose.text, passage.start, passage.end)
        ):
            term = entry[1].strip(_QUOTES)
            if term.count(" ") >= _MOST_WORDS or term.count("(") != term.count(")"):
                continue
            if _COMPANY_DETAIL.search(fold_in_place(term)[-22:]):
                continue
            definition = Definition(term, entry.start(1), passage.end, True)
            if any(id(clause) in glossaries for clause in passage.path):
                entries.append(definition)
            elif _is_bold(passage, term) and _is_sentence(prose.text[entry.end() : passage.end]):
                is_defining = _DEFINING.match(prose.folded, entry.end(), passage.end)
                (entries if is_defining else labels).append(definition)
    # Outside a glossary, "**Székhely:** …" looks like a definition but mostly is none.
    defined = {key_of(entry.term) for entry in entries}
    return entries + [label for label in labels if key_of(label.term) in defined]


def _is_sentence(words: str) -> bool:
    """Whether the words after a colon continue a sentence: lower case first, "." or ";" last."""
    return words[:1].islower() and words.endswith((".", ";"))


def _is_bold(passage: Passage, term: str) -> bool:
    first = passage.holder.content[0] if isinstance(passage.holder, Paragraph) else None
    return isinstance(first, Styled) and term in plain(first.content)


def key_of(term: str) -> str:
    """A key that is equal for spellings of a term that differ in case, accents, spaces or signs."""
    return re.sub(r"[\W_]", "", fold_in_place(term))


def batches(definitions: Iterable[Definition], prose: Prose) -> Iterator[list[Definition]]:
    """Group faulty definitions into findings: one each, but many of one glossary together.

    A glossary that was pasted from a statute is one fault, and must not bury the others.
    """
    by_chapter: dict[int, list[Definition]] = {}
    for definition in definitions:
        if definition.in_glossary and (path := prose.passage_at(definition.start).path):
            by_chapter.setdefault(id(path[0]), []).append(definition)
        else:
            yield [definition]
    for batch in by_chapter.values():
        yield from [batch] if len(batch) > _MANY else ([definition] for definition in batch)
