"""Reads typed references: "6.1. pont (2) bekezdés a)–c) pontja", "3. sz. melléklet".

Statutes, standards and other documents are cited in the same words. What plainly points into one of
them is left out, and what may do so is marked as not certain. Linking reads only the usual forms;
the diff, which guards a release, reads whatever may be a reference into the terms.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from builder.hungarian.spelling import fold_in_place
from builder.model import ClauseKind
from builder.text.reference_forms import (
    JOINED,
    RANK,
    FormSet,
    NumberGroup,
    groups_at,
    label_of,
    next_cue,
    next_start,
)

# These are matched against folded text, up to the start of a reference.
# "az ÁSZF ", "a szerződési feltételek ", "a törzsszöveg "
_THESE_TERMS = re.compile(
    r"\b(?:aszf(?:\.|-?[a-z]+)?|(?:altalanos )?szerzodesi feltetel[a-z]*|feltetelek"
    r"|(?:torzs|fo)(?:resz|szoveg)[a-z]*)\)? (?:az? )?$"
)
# "jelen melléklet "
_THIS_ANNEX = re.compile(r"\b(?:jelen|e|ezen) (?:melleklet|fuggelek)[a-z]* $")
# "e pont ", "jelen fejezet "
_THIS_CLAUSE = re.compile(r"\b(?:jelen|e|ezen) (?:(?:al)?pont|fejezet|bekezdes)[a-z]* $")
# Words that name no document: "a ", "fenti ", "lásd: ", "("
_NEUTRAL_LEAD = re.compile(
    r"(?:\b(?:az?|a\(z\)|jelen|fenti|alabbi|lenti|elozo|lasd:?|ld\.|lsd\.) |\( ?)$"
)
# "az előző bekezdés "
_SOME_CLAUSE = re.compile(r"\b(?:bekezdes|felsorolas|pont|fejezet)[a-z]* $")
# Statutes and standards: "§", "kormányrendelet", "ETSI", "Eht."
_TEXTS = (
    r"§|\b(?:cikk|[a-z]*(?:torveny|rendelet|iranyelv|szabvany|szabalyzat)|ajanlas|hatarozat(?!lan)"
    r"|(?:etsi|3gpp|ietf|itu|msz|iso|iec|ieee?|rfc|gdpr|eht|eszr|ptk|btk|[a-z]*tv)\b)"
)
_ANOTHER_TEXT = re.compile(_TEXTS)
# Another document, named just before the reference: "a rendelet ", "az egyedi szerződés ",
# "132. § (2) "
_OTHER_DOCUMENT_BEFORE = re.compile(
    rf"(?:{_TEXTS}|\b[a-z]*(?:szerzodes(?!i)|tajekoztato|megallapodas|utasitas|kodex|melleklet))"
    r"[-a-z.]{0,8}\)?(?: ?\(\w{1,3}\),?| [a-z]\))* ?$"
    r"|\b(?:etsi|3gpp|ietf|msz|itu|iso|iec|rfc)\b[^;]{0,40}$"
)
_OWN_CAPITALISED_WORD = re.compile(
    r"\W?(?:szolgaltato|elofizeto|felhasznalo|jelen|ezen|az?|lasd|aszf|szerzodesi)\b"
)
"""Matches capitalised words that name no other document or provider: "Szolgáltató", "Jelen"."""
# Unfolded text up to the start of its last sentence or cell: "fizetendő. Minden", "Ft. Az "
_SENTENCE_START = re.compile(r"(?s:.*)(?:\t|[^\W\d]{5}[.!?] (?=[A-ZÁÉÍÓÖŐÚÜŰ])|[.!?] (?=Az? ))")
# The possessive ending of "pontja", "bekezdésében" or "melléklete", which says that the clause
# belongs to something. "pontban" and "bekezdések" have none.
_POSSESSED = re.compile(r"j[aá]|[eé](?![knt]\b|k)|é", re.IGNORECASE)
# The words between two references that put the second inside the first: ", annak ", or " írt " as
# in: a 6.1. pontban írt (2) bekezdés.
_POINTS_BACK = re.compile(
    r"\b(?:annak|ennek|[ae]zon belul|ugyanott|(?:ugyan[ae]z[a-z]*|hivatkozott|emlitett) [a-z]+)"
    r" (?:az? )?$|^[,:]? (?:(?:szerinti|alatti|irt|foglalt|szereplo|talalhato) )?$"
)
# What follows a cited number: "(2) szerint", "b) esetén", "(2)-ben"
_CITING_WORD = re.compile(r" (?:szerint|alapján|eset|alatt)|-[a-z]")
_LOOK_BEHIND = 400


class ReferenceStep(NamedTuple):
    """One level of a reference, as a kind of clause and a normalised number.

    "IV." is the section "4", and "(2)" the paragraph "2".
    """

    kind: ClauseKind
    label: str


@dataclass(frozen=True, slots=True)
class TypedReference:
    """One number of a reference typed in the text, with the numbers that lead to it.

    "6.1. pont (2) bekezdés" gives two of these: one for the section, and one for its paragraph.
    """

    start: int
    end: int
    """With `start`, the span of the number, including its full stop and brackets."""
    label: tuple[int, int]
    """The span of the number without its full stop and brackets."""
    words: tuple[int, int]
    """The span of the whole reference, from its first number to the end of its last noun."""
    steps: tuple[ReferenceStep, ...]
    """The numbers that lead to the cited clause, outermost first. This number is the last."""
    in_main_text: bool
    """Whether the terms are named before the reference, as in "az ÁSZF 6.1. pontja"."""
    in_this_annex: bool
    """Whether words like "jelen melléklet" stand before the reference."""
    is_chapter: bool
    is_alone: bool
    """Whether this is the last number of a reference that cites one clause, not a list or range."""
    certain: bool
    """Whether the wording leaves no doubt that this document is meant, and which part of it."""
    is_foreign: bool = False
    """Whether the reference more likely cites another document. Never so with the usual forms."""
    has_sign: bool = False
    """Whether the reference starts with a section sign, as "5. §" does."""
    earlier: tuple[ReferenceStep, ...] = ()
    """The outer steps of the previous reference in the line.

    A lone "(2) bekezdés" that is not found nearby is looked for in that clause.
    """

    @property
    def kind(self) -> ClauseKind:
        return self.steps[-1].kind

    @property
    def number(self) -> str:
        return self.steps[-1].label


@dataclass(frozen=True, slots=True)
class _ReferenceContext:
    """Which document, and which part of it, the words before a reference say it points into."""

    certain: bool = True
    in_main_text: bool = False
    in_this_annex: bool = False
    steps: tuple[ReferenceStep, ...] = ()
    """The outer steps that the reference takes over from the one before it."""
    is_foreign: bool = False


def typed_references(text: str, forms: FormSet = "usual") -> Iterator[TypedReference]:
    """Find the references in every line of a text, in reading order, one for each number.

    The text is plain, so what a live reference printed is found too.
    """
    position = 0
    while cue := next_cue(text, position, forms):
        first = text.rfind("\n", 0, cue.start()) + 1
        position = end if (end := text.find("\n", cue.end())) >= 0 else len(text)
        yield from _in_line(text, first, position, forms)


def _in_line(text: str, first: int, last: int, forms: FormSet) -> Iterator[TypedReference]:
    """The references in one line of `text`, which runs from position `first` to `last`."""
    position = previous_end = first
    previous: _ReferenceContext | None = None
    kinds: list[ClauseKind] = []
    cited: tuple[ReferenceStep, ...] = ()
    while found := next_start(text, position, last, forms):
        start = found.start()
        if not (groups := groups_at(text, start, last, forms)):
            position = start + 1
            continue
        before = text[max(start - _LOOK_BEHIND, first) : start]
        joined = previous_end > first and bool(JOINED.fullmatch(text, previous_end, start))
        if not (_is_reference(text, before, groups) or (joined and previous)):
            position = start + 1
            continue
        context = _context(before, groups, previous, joined, forms)
        # In "a törvény 157. § (2) bekezdés a) pontja szerinti és a b) pont szerinti adatok", the
        # second leaves out what the first has said.
        head = groups[0].kind
        may_go_on = head in kinds and head in ("paragraph", "point") and not joined
        if context and may_go_on and not _SENTENCE_START.match(text, previous_end - 5, start):
            outer = _outer_steps(previous.steps, head) if previous else ()
            if outer or not previous or not previous.certain:
                context = replace(context, certain=False, steps=outer)
        earlier = _outer_steps(cited, head) if head in ("paragraph", "point") else ()
        if forms != "usual":
            gap = fold_in_place(text[max(previous_end, start - _LOOK_BEHIND) : start])
            if previous and earlier and not joined and _POINTS_BACK.search(gap):
                context = replace(previous, certain=False, steps=earlier)
            # "3. § (4) bekezdés 1. pontja" goes on from the statute's paragraph.
            if not (context or (gap == " " and previous_end > first and not previous)):
                context = _doubtful_context(before, groups, joined)
        position = previous_end = groups[-1].end
        kinds = [group.kind for group in groups]
        earlier = earlier if forms != "usual" else ()
        references = list(_references(groups, context, earlier)) if context else []
        yield from references
        previous, cited = None, ()
        if context and not context.is_foreign:
            cited = references[-1].steps
            previous = replace(context, steps=cited[:-1])


def _is_reference(text: str, before: str, groups: list[NumberGroup]) -> bool:
    """Whether parsed numbers really cite a clause, given the text `before` them.

    Without a noun, "a (2) szerint" and "2.1. (2)" do, and "két (2) nap" does not.
    """
    head = groups[0]
    if not head.is_loose or any(group.noun for group in groups):
        return True
    folded = fold_in_place(before[-70:])
    is_led = (
        _NEUTRAL_LEAD.search(folded) or _THESE_TERMS.search(folded) or _SOME_CLAUSE.search(folded)
    )
    is_cited = _CITING_WORD.match(text, groups[-1].end)
    return bool(is_led or is_cited or (head.is_dotted and len(groups) > 1))


def _is_possessed(groups: list[NumberGroup]) -> bool:
    """Whether a reference's first noun has a possessive ending, as "pontja" has."""
    noun = next((group.noun for group in groups if group.noun), None)
    return bool(noun and _POSSESSED.match(noun["ending"]))


def _doubtful_context(
    before: str, groups: list[NumberGroup], joined: bool
) -> _ReferenceContext | None:
    """Reconsider a reference that `_context` took for another document's, as an uncertain one.

    Returns None where it is another document's beyond doubt.
    """
    folded, head, possessed = fold_in_place(before[-70:]), groups[0], _is_possessed(groups)
    is_inner = head.kind in ("paragraph", "point")
    if head.kind == "section" and head.numbers[-1][0].isdecimal():
        return None
    if owned := _OTHER_DOCUMENT_BEFORE.search(folded):
        if _ANOTHER_TEXT.search(owned[0]):
            # "a törvény (2) bekezdés szerinti alkalmazása", but not "132. § (2) bekezdés"
            is_open = (
                is_inner
                and bool(head.noun)
                and not possessed
                and not re.search(r"§|cikk|\(", owned[0])
            )
            return _ReferenceContext(certain=False, is_foreign=True) if is_open else None
        # "a szerződés (2) bekezdés szerinti felmondása" is not the contract's paragraph.
        is_ours = not possessed and (is_inner or "szerzodes" in owned[0])
        return _ReferenceContext(certain=False, is_foreign=not is_ours)
    if joined and (head.has_sign or (is_inner and (possessed or not _NEUTRAL_LEAD.search(folded)))):
        return None
    # "az Eht. 134. § (1) bekezdése és a 2.1. pont": statutes have no such numbers.
    return _ReferenceContext(certain=False, is_foreign=possessed or not head.is_dotted)


def _context(
    before: str,
    groups: list[NumberGroup],
    previous: _ReferenceContext | None,
    joined: bool,
    forms: FormSet,
) -> _ReferenceContext | None:
    """Judge from the text `before` a reference which part of these terms it points into.

    Returns None where it points into another document, or is no reference. `joined` says that only
    a comma, a dash or a conjunction separates it from the previous reference.
    """
    folded, head = fold_in_place(before), groups[0]
    near = max(len(folded) - 70, 0)
    possessed = _is_possessed(groups)
    if terms := _THESE_TERMS.search(folded, near):
        # "a Példa Zrt. ÁSZF 3. pontja" may be another provider's.
        name = _last_word(before[: terms.start()])
        is_ours = not name[:1].isupper() or _OWN_CAPITALISED_WORD.match(fold_in_place(name))
        is_this = "jelen" in folded[: terms.start()].split()[-3:]
        return _ReferenceContext(certain=bool(is_ours) or is_this, in_main_text=True)
    if _THIS_ANNEX.search(folded, near):
        return _ReferenceContext(in_this_annex=True)
    if _THIS_CLAUSE.search(folded, near):
        return _ReferenceContext()
    lead = _NEUTRAL_LEAD.search(folded, near)
    # "a rendelet 3. pontja és az 5. pontja" cites one text twice.
    if _OTHER_DOCUMENT_BEFORE.search(folded, near) or (joined and previous is None):
        return None
    if head.kind == "section" and head.numbers[-1][0].isdecimal() and not (lead or joined):
        return None  # "minden vásárlás után 5 pont jár"
    if joined and previous and head.kind != "annex":
        steps = _outer_steps(previous.steps, head.kind)
        if possessed or not lead:
            return _ReferenceContext(
                previous.certain, previous.in_main_text, previous.in_this_annex, steps
            )
        # In "a 6.1. pont (1) bekezdése és a (2) bekezdés", the second may be of either point.
        return _ReferenceContext(certain=not steps)
    sentence = folded[stop.end() if (stop := _SENTENCE_START.match(before)) else 0 :]
    names_another = bool(
        _ANOTHER_TEXT.search(sentence.replace("§", "" if forms == "signs" else "§"))
    )
    if head.has_sign:
        return _ReferenceContext() if (lead or not sentence.strip()) and not names_another else None
    if lead:
        # In "a rendelet 3. cikke és a 2. pontja", the ending says whose point it is.
        if not (possessed or lead[0].startswith("(")):
            return _ReferenceContext()
        in_annex = head.kind != "annex" and "mellekle" in sentence  # "melléklet", folded
        return None if names_another else _ReferenceContext(certain=not in_annex)
    if _SOME_CLAUSE.search(folded, near):  # "az előző bekezdés a) pontja"
        return (
            None
            if names_another and "elozo" not in sentence[-30:]
            else _ReferenceContext(certain=False)
        )
    word = _last_word(before)
    if possessed:
        return (
            _ReferenceContext(certain=False) if not (names_another or word[:1].isupper()) else None
        )
    is_plain = word.isalpha() and (
        word.islower() or _OWN_CAPITALISED_WORD.match(fold_in_place(word))
    )
    return _ReferenceContext(certain=bool(is_plain or not word) and not names_another)


def _last_word(text: str) -> str:
    return re.split("[ \t]", text.removesuffix(" "))[-1]


def _outer_steps(steps: tuple[ReferenceStep, ...], kind: ClauseKind) -> tuple[ReferenceStep, ...]:
    """The steps that lie above a clause of `kind`: for a paragraph, the annex and sections."""
    return tuple(step for step in steps if RANK[step.kind] < RANK[kind])


def _references(
    groups: list[NumberGroup], context: _ReferenceContext, earlier: tuple[ReferenceStep, ...]
) -> Iterator[TypedReference]:
    """One `TypedReference` for each number in the groups of a parsed reference."""
    words = groups[0].numbers[0].start(), groups[-1].end
    is_single = all(len(group.numbers) == 1 and not group.is_loose for group in groups)
    outer, certain = context.steps, context.certain
    for group in groups:
        steps = chapter = outer
        certain = certain and not group.is_loose
        for number in group.numbers:
            parts = []
            # In "az I/1. és 2. pont", both are of the first chapter.
            if number.groupdict().get("chapter"):
                chapter = (*outer, ReferenceStep("section", label_of(number["chapter"])))
                span = number.span("chapter")
                stop = span[1] + 1 if number.string.startswith(".", span[1]) else span[1]
                parts.append(((span[0], stop), span, chapter, True))
            steps = (*chapter, ReferenceStep(group.kind, label_of(number["label"])))
            is_chapter = bool(group.noun and group.noun.groupdict().get("is_chapter"))
            start = number.start("label") if parts else number.start()
            parts.append(((start, number.end()), number.span("label"), steps, is_chapter))
            for (start, end), label, own, is_chapter in parts:
                yield TypedReference(
                    start=start,
                    end=end,
                    label=label,
                    words=words,
                    steps=own,
                    in_main_text=context.in_main_text,
                    in_this_annex=context.in_this_annex,
                    is_chapter=is_chapter or number["label"][0] in "IVX",
                    is_alone=is_single and group is groups[-1] and own is steps,
                    certain=certain,
                    is_foreign=context.is_foreign,
                    has_sign=groups[0].has_sign,
                    earlier=earlier,
                )
        outer, certain = steps, certain and len(group.numbers) == 1
