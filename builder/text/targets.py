"""Which clause a typed reference leads to, as a reader would look for it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from builder.hungarian.spelling import fold
from builder.model import Blocks, Box, Clause, ClauseKind, Placed, plain, walk, walk_paths
from builder.text.prose import Passage, Prose
from builder.text.reference_forms import FormSet, label_of
from builder.text.references import ReferenceStep, TypedReference, typed_references

ClausePath = Sequence[Clause]
"""The clauses around a place in the document, outermost first."""

# The number within a clause's printed number: "9.3", "IV", "4/A", "B"
_FIGURES = re.compile(r"(?:\d{1,6}|\b[IVXL]+\b)(?:\.\d{1,6})*(?: ?/ ?\w\b)?|\b[A-Z]\b")
_HEADED = ("section", "annex")
# "függelék", whatever OCR made of its accents
_APPENDIX = re.compile(r"f\wggel\wk", re.IGNORECASE)
# "a „Felmondás” című pont "
_BY_TITLE = re.compile(
    r"[”\"’]? (?:című|c\.|elnevezésű) (?:(?:al)?(?:pont|fejezet)|rész|mell)\w* $"
)


class TargetMatch(NamedTuple):
    """The clauses that a typed reference may lead to, and whether the target is certain."""

    clauses: list[Clause]
    """The possible targets, the likeliest first; empty if the reference leads nowhere."""
    certain: bool

    @property
    def likeliest(self) -> Clause | None:
        return self.clauses[0] if self.clauses else None


class LookedUpReference(NamedTuple):
    """A typed reference, the passage in which it stands, and the clauses that it may lead to."""

    reference: TypedReference
    passage: Passage
    found: TargetMatch


def cited_in(body: Blocks, prose: Prose) -> Iterator[LookedUpReference]:
    """Each typed number of a document's references, with its targets. Live ones are skipped."""
    targets = Targets(body)
    for reference in typed_references(prose.text):
        if not prose.computed_in(*reference.label):
            passage = prose.passage_at(reference.start)
            block = passage.table or passage.holder
            yield LookedUpReference(
                reference, passage, targets.find(reference, prose.text, block, passage.path)
            )


def label(clause: Clause) -> str:
    """A clause's number, normalised for lookup: "9.3" for "9.3.", "4" for "IV.", "b" for "b)"."""
    return _label(clause.kind, clause.number)


@lru_cache(maxsize=4096)
def _label(kind: ClauseKind, number: str) -> str:
    if kind in ("paragraph", "point"):
        return re.sub(r"\W", "", number).lower()
    found = _FIGURES.search(number)
    return label_of(found[0].replace(" ", "")) if found else ""


def annex_of(path: ClausePath) -> Clause | None:
    return next((clause for clause in path if clause.kind == "annex"), None)


class Targets:
    """An index of one document's clauses, which finds the targets of typed references."""

    def __init__(self, body: Blocks) -> None:
        self._body = body
        self._order: dict[int, int] = {}
        self._paths: dict[int, tuple[Clause, ...]] = {}
        self._annexes: dict[str, list[Clause]] = defaultdict(list)
        self._sections: dict[tuple[int, str], list[Clause]] = defaultdict(list)
        """The sections, keyed by the `id()` of their annex (of None in the main text) and label."""
        self.by_id: dict[str, Clause] = {}
        for order, (block, path) in enumerate(walk_paths(body)):
            self._order[id(block)] = order
            if isinstance(block, Clause):
                self._paths[id(block)] = path
                self.by_id[block.id] = block
                if block.kind == "annex":
                    self._annexes[label(block)].append(block)
                elif block.kind == "section":
                    self._sections[id(annex_of(path)), label(block)].append(block)

    def path(self, clause: Clause) -> tuple[Clause, ...]:
        """The clauses around `clause`, outermost first."""
        return self._paths[id(clause)]

    @cached_property
    def forms(self) -> FormSet:
        """The forms of reference to read in this document: "5. §" only if it numbers clauses so."""
        return "signs" if any("§" in one.number for one in self.by_id.values()) else "loose"

    def span(self, first: Clause, last: Clause) -> list[Clause]:
        """The clauses that a range such as "(1)–(3)" names, without their own sub-clauses."""
        depth = max(len(self.path(first)), len(self.path(last)))
        between = range(self._order[id(first)], self._order[id(last)] + 1)
        return [
            one
            for one in self.by_id.values()
            if one.kind == first.kind
            and self._order[id(one)] in between
            and len(self.path(one)) <= depth
        ]

    def find(
        self, reference: TypedReference, text: str, block: Placed, path: ClausePath
    ) -> TargetMatch:
        """Find the clauses that a typed reference may lead to, as a reader would.

        `reference` was read from `text`, which stands in `block`, within the clauses `path`.
        """
        first, *rest = reference.steps
        if first.kind != "annex" and (titled := self._titled(text, reference)):
            found = TargetMatch(
                [one for outer in titled for one in self._within(outer, first)], False
            )
        elif reference.has_sign:
            sides = (self._sections.get((id(a), first.label), []) for a in (annex_of(path), None))
            found = TargetMatch([one for side in sides for one in side if "§" in one.number], False)
        elif first.kind == "annex":
            is_appendix = bool(_APPENDIX.search(text, *reference.words))
            named = self._annexes.get(first.label, [])
            found = _certain_if_one(
                [a for a in named if bool(_APPENDIX.search(a.number)) == is_appendix]
            )
        elif first.kind == "section":
            found = self._section(reference, block, path)
        else:
            found = self._nearby(first, block, path)
        for step in rest:
            inner = [one for outer in found.clauses for one in self._within(outer, step)]
            # "2. pont c) pontja" is certain if only one of the points 2. has a c).
            found = TargetMatch(
                inner, len(inner) == 1 and (found.certain or first.kind == "section")
            )
        if not found.clauses and (steps := _other_reading(reference)):
            other = replace(reference, steps=steps, earlier=(), certain=False)
            return self.find(other, text, block, path)
        target = found.likeliest
        # A paragraph that cites itself has most likely kept the number of another text.
        is_own = bool(
            target and first.kind in ("paragraph", "point") and _contains(path[-1:], target)
        )
        return TargetMatch(found.clauses, found.certain and reference.certain and not is_own)

    def _titled(self, text: str, reference: TypedReference) -> list[Clause]:
        """The clauses with the title that stands before the reference, the longest title first."""
        start = reference.words[0]
        named = None if reference.certain else _BY_TITLE.search(text, max(start - 40, 0), start)
        if not named:
            return []
        before = fold(text[: named.start()])
        titles = ((fold(plain(one.heading)), one) for one in self.by_id.values() if one.heading)
        fitting = [(title, one) for title, one in titles if title and before.endswith(title)]
        return [one for _title, one in sorted(fitting, key=lambda pair: -len(pair[0]))]

    def _section(self, reference: TypedReference, block: Placed, path: ClausePath) -> TargetMatch:
        """Find the section that a reference's first number cites, in its annex or the main text."""
        number, annex = reference.steps[0].label, annex_of(path)
        main = self._sections.get((id(None), number), [])
        own = self._sections.get((id(annex), number), [])
        is_chapter = reference.is_chapter or any(s.kind == "section" for s in reference.steps[1:])
        if not is_chapter and number.isdecimal():
            main, own = ([one for one in side if not _is_roman(one)] for side in (main, own))
        if is_chapter:
            main, own = self._outermost(main), self._outermost(own)
        if reference.in_main_text:
            return _certain_if_one(main) if main else TargetMatch(own, False)
        if not own and "." in number:
            own = self._restarted(annex, number)
        if number.isdecimal() and not is_chapter:
            # A lone "2. pont" is as likely an item of a nearby list.
            around = next((one for one in reversed(path) if one.kind in _HEADED), None)
            items = _items(around.body if around else self._body)
            if any(one.kind == "paragraph" and one.number[0] != "(" for one in items):
                return TargetMatch(
                    self._nearby(ReferenceStep("paragraph", number), block, path).clauses, False
                )
        # Where each chapter counts from 1, the number is of the chapter in which it stands.
        for outer in reversed(path if len(own) > 1 and not is_chapter else ()):
            if near := [one for one in own if _contains(self.path(one), outer)]:
                return TargetMatch(near, len(near) == 1 and _is_roman(outer))
        if number.isdecimal() and not is_chapter and annex and not reference.in_this_annex:
            return TargetMatch(own or main, False)
        return _certain_if_one(own) if own or reference.in_this_annex else TargetMatch(main, False)

    def _outermost(self, sections: list[Clause]) -> list[Clause]:
        """Keep the top-level ones of `sections`, or all of them if none is at the top.

        A chapter "II." and the point "2." under "I." have the same label.
        """
        top = [
            one
            for one in sections
            if not any(outer.kind == "section" and outer.number for outer in self.path(one))
        ]
        return top or sections

    def _restarted(self, annex: Clause | None, number: str) -> list[Clause]:
        """The clauses cited as, say, "6.1.2" but printed as "2." in a new count under 6.1."""
        above, _dot, last = number.rpartition(".")
        outers = self._outermost(self._sections.get((id(annex), above), []))
        inner = (
            one for outer in outers for one in self._within(outer, ReferenceStep("section", last))
        )
        return [one for one in inner if not one.number.startswith("(")]

    def _within(self, outer: Clause, step: ReferenceStep) -> list[Clause]:
        """The clauses inside `outer` that have the number of `step`."""
        if step.kind != "section":
            return [one for one in _items(outer.body) if _matches_step(one, step)]
        labels = {step.label, f"{label(outer)}.{step.label}" if outer.kind == "section" else ""}
        annex = annex_of([*self.path(outer), outer])
        sections = [
            one
            for name in sorted(filter(None, labels))
            for one in self._sections.get((id(annex), name), ())
            if _contains(self.path(one), outer)
        ]
        depth = min((len(self.path(one)) for one in sections), default=0)
        nearest = [one for one in sections if len(self.path(one)) == depth]
        return nearest or self._within(outer, ReferenceStep("paragraph", step.label))

    def _nearby(self, step: ReferenceStep, block: Placed, path: ClausePath) -> TargetMatch:
        """Find a paragraph or point by number, in the innermost clause of `path` that has one."""
        for outer in [*reversed(path), None]:
            body = outer.body if outer else self._body
            items = [one for one in _items(body) if one.kind == step.kind]
            if matching := [one for one in items if _matches_step(one, step)]:
                run, is_meant = self._list_for(items, block, path)
                near = [one for one in matching if _contains(run, one)]
                others = [one for one in matching if not _contains(run, one)]
                alone = is_meant and len(near) == 1 and self._is_citable_alone(near[0], path)
                return TargetMatch([*near, *others], alone)
            if outer and outer.kind in _HEADED and (outer.number or items):
                break
        return TargetMatch([], False)

    def _list_for(
        self, items: list[Clause], block: Placed, path: ClausePath
    ) -> tuple[ClausePath, bool]:
        """The list among `items` that a reference in `block` means, and whether that is sure.

        It is the list in which the block stands, or else the last one before it.
        """
        lists, here = _lists(items), self._order.get(id(block), 0)
        if own := next((run for run in lists if any(_contains(path, one) for one in run)), None):
            return own, True
        run = ([run for run in lists if self._order[id(run[0])] <= here] or lists[:1])[-1]
        opens = self._order[id(run[0])]
        closes = self._order[id(run[-1])] + len([*walk((run[-1],))])
        return run, here in (opens - 1, closes) or (len(lists) == 1 and opens < here)

    def _is_citable_alone(self, item: Clause, path: ClausePath) -> bool:
        """Whether a reference within the clauses `path` can cite `item` by its number alone.

        An item under another heading, or in another paragraph, would be cited together with that.
        """
        around = self.path(item)
        headings = [[id(one) for one in side if one.kind in _HEADED] for side in (around, path)]
        paragraphs = (one for one in around if one.kind == "paragraph")
        return headings[0] == headings[1] and all(_contains(path, one) for one in paragraphs)


def _other_reading(reference: TypedReference) -> tuple[ReferenceStep, ...]:
    """Other steps to try for a reference that leads nowhere; () if there are none.

    A lone paragraph or point is put within the clause cited before it, and "2.1/b" is read as point
    b) of 2.1.
    """
    first, *rest = reference.steps
    if first.kind in ("paragraph", "point"):
        return (*reference.earlier, *reference.steps) if reference.earlier else ()
    number, _slash, letter = first.label.partition("/")
    is_point = first.kind == "section" and letter
    return (
        (ReferenceStep("section", number), ReferenceStep("point", letter), *rest)
        if is_point
        else ()
    )


def _certain_if_one(clauses: list[Clause]) -> TargetMatch:
    """The given clauses as a reference's targets, certain if there is exactly one."""
    return TargetMatch(clauses, len(clauses) == 1)


def _is_roman(clause: Clause) -> bool:
    return bool(re.match(r"[IVXL]+\b(?!\.?\d)", clause.number))


def _contains(clauses: ClausePath, wanted: Clause) -> bool:
    return any(clause is wanted for clause in clauses)


def _matches_step(clause: Clause, step: ReferenceStep) -> bool:
    return clause.kind == step.kind and label(clause) == step.label


def _items(body: Blocks) -> Iterator[Clause]:
    """The paragraphs and points of a clause, without those of its numbered sections."""
    for block in body:
        if isinstance(block, Clause) and block.kind in ("paragraph", "point"):
            yield block
            yield from _items(block.body)
        elif isinstance(block, Box) or (isinstance(block, Clause) and not block.number):
            yield from _items(block.body)


def _lists(items: list[Clause]) -> list[list[Clause]]:
    """Split paragraphs or points into lists, starting one wherever the numbering goes back."""
    lists: list[list[Clause]] = []
    last = ""
    for item in items:
        # "2a" is 002a, so that it sorts between 2 and 10.
        key = re.sub(r"\d+", lambda digits: digits[0].zfill(3), label(item))
        if not lists or key <= last:
            lists.append([])
        lists[-1].append(item)
        last = key
    return lists
