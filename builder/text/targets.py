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
from builder.text.reference_forms import Reach, label_of
from builder.text.references import Step, TypedReference, typed_references

Path = Sequence[Clause]

_FIGURES = re.compile(r"(?:\d{1,6}|\b[IVXL]+\b)(?:\.\d{1,6})*(?: ?/ ?\w\b)?|\b[A-Z]\b")
_HEADED = ("section", "annex")
_APPENDIX = re.compile(r"f\wggel\wk", re.IGNORECASE)
# "a „Felmondás” című pont "
_BY_TITLE = re.compile(
    r"[”\"’]? (?:című|c\.|elnevezésű) (?:(?:al)?(?:pont|fejezet)|rész|mell)\w* $"
)


class Found(NamedTuple):
    clauses: list[Clause]
    """The likeliest first."""
    certain: bool

    @property
    def likeliest(self) -> Clause | None:
        return self.clauses[0] if self.clauses else None


class Cited(NamedTuple):
    reference: TypedReference
    passage: Passage
    found: Found


def cited_in(body: Blocks, prose: Prose) -> Iterator[Cited]:
    """Every number of a document's references that is typed, with where it leads."""
    targets = Targets(body)
    for reference in typed_references(prose.text):
        if not prose.computed_in(*reference.label):
            passage = prose.passage_at(reference.start)
            block = passage.table or passage.holder
            yield Cited(
                reference, passage, targets.find(reference, prose.text, block, passage.path)
            )


def label(clause: Clause) -> str:
    """The number as a reference's `Step` has it: "9.3" of "9.3.", "4" of "IV.", "b" of "b)"."""
    return _label(clause.kind, clause.number)


@lru_cache(maxsize=4096)
def _label(kind: ClauseKind, number: str) -> str:
    if kind in ("paragraph", "point"):
        return re.sub(r"\W", "", number).lower()
    found = _FIGURES.search(number)
    return label_of(found[0].replace(" ", "")) if found else ""


def annex_of(path: Path) -> Clause | None:
    return next((clause for clause in path if clause.kind == "annex"), None)


class Targets:
    """The numbered clauses of one document."""

    def __init__(self, body: Blocks) -> None:
        self._body = body
        self._order: dict[int, int] = {}
        self._paths: dict[int, tuple[Clause, ...]] = {}
        self._annexes: dict[str, list[Clause]] = defaultdict(list)
        self._sections: dict[tuple[int, str], list[Clause]] = defaultdict(list)
        """By their annex, or None for the main text, and label."""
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
        """The clauses around it, outermost first."""
        return self._paths[id(clause)]

    @cached_property
    def reach(self) -> Reach:
        """The forms in which these clauses may be cited."""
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

    def find(self, reference: TypedReference, text: str, block: Placed, path: Path) -> Found:
        """`reference` was read from `text`, which stands in `block`, within the clauses `path`."""
        first, *rest = reference.steps
        if first.kind != "annex" and (titled := self._titled(text, reference)):
            found = Found([one for outer in titled for one in self._within(outer, first)], False)
        elif reference.has_sign:
            sides = (self._sections.get((id(a), first.label), []) for a in (annex_of(path), None))
            found = Found([one for side in sides for one in side if "§" in one.number], False)
        elif first.kind == "annex":
            is_appendix = bool(_APPENDIX.search(text, *reference.words))
            named = self._annexes.get(first.label, [])
            found = _only([a for a in named if bool(_APPENDIX.search(a.number)) == is_appendix])
        elif first.kind == "section":
            found = self._section(reference, block, path)
        else:
            found = self._nearby(first, block, path)
        for step in rest:
            inner = [one for outer in found.clauses for one in self._within(outer, step)]
            # "2. pont c) pontja" is certain if only one of the points 2. has a c).
            found = Found(inner, len(inner) == 1 and (found.certain or first.kind == "section"))
        if not found.clauses and (steps := _other_reading(reference)):
            other = replace(reference, steps=steps, earlier=(), certain=False)
            return self.find(other, text, block, path)
        target = found.likeliest
        # A paragraph that cites itself has most likely kept the number of another text.
        is_own = bool(target and first.kind in ("paragraph", "point") and _has(path[-1:], target))
        return Found(found.clauses, found.certain and reference.certain and not is_own)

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

    def _section(self, reference: TypedReference, block: Placed, path: Path) -> Found:
        number, annex = reference.steps[0].label, annex_of(path)
        main = self._sections.get((id(None), number), [])
        own = self._sections.get((id(annex), number), [])
        is_chapter = reference.is_chapter or any(s.kind == "section" for s in reference.steps[1:])
        if not is_chapter and number.isdecimal():
            main, own = ([one for one in side if not _is_roman(one)] for side in (main, own))
        if is_chapter:
            main, own = self._outermost(main), self._outermost(own)
        if reference.in_main_text:
            return _only(main) if main else Found(own, False)
        if not own and "." in number:
            own = self._restarted(annex, number)
        if number.isdecimal() and not is_chapter:
            # A lone "2. pont" is as likely an item of a nearby list.
            around = next((one for one in reversed(path) if one.kind in _HEADED), None)
            items = _items(around.body if around else self._body)
            if any(one.kind == "paragraph" and one.number[0] != "(" for one in items):
                return Found(self._nearby(Step("paragraph", number), block, path).clauses, False)
        # Where each chapter counts from 1, the number is of the chapter in which it stands.
        for outer in reversed(path if len(own) > 1 and not is_chapter else ()):
            if near := [one for one in own if _has(self.path(one), outer)]:
                return Found(near, len(near) == 1 and _is_roman(outer))
        if number.isdecimal() and not is_chapter and annex and not reference.in_this_annex:
            return Found(own or main, False)
        return _only(own) if own or reference.in_this_annex else Found(main, False)

    def _outermost(self, sections: list[Clause]) -> list[Clause]:
        """A chapter "II." and the point "2." under "I." have the same label."""
        top = [
            one
            for one in sections
            if not any(outer.kind == "section" and outer.number for outer in self.path(one))
        ]
        return top or sections

    def _restarted(self, annex: Clause | None, number: str) -> list[Clause]:
        """A count that restarts under 6.1. is still cited as 6.1.2."""
        above, _dot, last = number.rpartition(".")
        outers = self._outermost(self._sections.get((id(annex), above), []))
        inner = (one for outer in outers for one in self._within(outer, Step("section", last)))
        return [one for one in inner if not one.number.startswith("(")]

    def _within(self, outer: Clause, step: Step) -> list[Clause]:
        if step.kind != "section":
            return [one for one in _items(outer.body) if _is(one, step)]
        labels = {step.label, f"{label(outer)}.{step.label}" if outer.kind == "section" else ""}
        annex = annex_of([*self.path(outer), outer])
        sections = [
            one
            for name in sorted(filter(None, labels))
            for one in self._sections.get((id(annex), name), ())
            if _has(self.path(one), outer)
        ]
        depth = min((len(self.path(one)) for one in sections), default=0)
        nearest = [one for one in sections if len(self.path(one)) == depth]
        return nearest or self._within(outer, Step("paragraph", step.label))

    def _nearby(self, step: Step, block: Placed, path: Path) -> Found:
        """A paragraph or point of the innermost clause that has one of that number."""
        for outer in [*reversed(path), None]:
            body = outer.body if outer else self._body
            items = [one for one in _items(body) if one.kind == step.kind]
            if matching := [one for one in items if _is(one, step)]:
                run, is_meant = self._list_for(items, block, path)
                near = [one for one in matching if _has(run, one)]
                others = [one for one in matching if not _has(run, one)]
                alone = is_meant and len(near) == 1 and self._is_in_reach(near[0], path)
                return Found([*near, *others], alone)
            if outer and outer.kind in _HEADED and (outer.number or items):
                break
        return Found([], False)

    def _list_for(self, items: list[Clause], block: Placed, path: Path) -> tuple[Path, bool]:
        """The list in which a block stands, or else the last before it, and whether it is meant."""
        lists, here = _lists(items), self._order.get(id(block), 0)
        if own := next((run for run in lists if any(_has(path, one) for one in run)), None):
            return own, True
        run = ([run for run in lists if self._order[id(run[0])] <= here] or lists[:1])[-1]
        opens = self._order[id(run[0])]
        closes = self._order[id(run[-1])] + len([*walk((run[-1],))])
        return run, here in (opens - 1, closes) or (len(lists) == 1 and opens < here)

    def _is_in_reach(self, item: Clause, path: Path) -> bool:
        """One under another heading, or in another paragraph, would be cited with that."""
        around = self.path(item)
        headings = [[id(one) for one in side if one.kind in _HEADED] for side in (around, path)]
        paragraphs = (one for one in around if one.kind == "paragraph")
        return headings[0] == headings[1] and all(_has(path, one) for one in paragraphs)


def _other_reading(reference: TypedReference) -> tuple[Step, ...]:
    """For one that leads nowhere: within the clause cited before it, or "2.1/b" as 2.1. b)."""
    first, *rest = reference.steps
    if first.kind in ("paragraph", "point"):
        return (*reference.earlier, *reference.steps) if reference.earlier else ()
    number, _slash, letter = first.label.partition("/")
    is_point = first.kind == "section" and letter
    return (Step("section", number), Step("point", letter), *rest) if is_point else ()


def _only(clauses: list[Clause]) -> Found:
    return Found(clauses, len(clauses) == 1)


def _is_roman(clause: Clause) -> bool:
    return bool(re.match(r"[IVXL]+\b(?!\.?\d)", clause.number))


def _has(clauses: Path, wanted: Clause) -> bool:
    return any(clause is wanted for clause in clauses)


def _is(clause: Clause, step: Step) -> bool:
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
    """A new list starts wherever the numbers go back."""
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
