"""Writes a Word equation (ECMA-376, 22.1) as one line of text of the same value: 4500/30×8."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from builder.importers.readers.word.elements import contents
from builder.importers.readers.word.package import Element, attribute, child, children, is_on, tag
from builder.importers.readers.word.remarks import ParagraphRemarks, typed_text
from builder.importers.runs import ImportedRun, ImportedRuns, text_of, tidy
from builder.model import Style

_TERM = re.compile(r"\d+(?:[ .,]\d+)*|[^\W\d]\w*|\([^()]*\)")
"""An operand that needs no brackets in a fraction: a number, a name, or something in brackets."""

_SCRIPTS: dict[str, Style] = {"sub": "subscript", "sup": "superscript"}
_FRACTIONS = ("f", "rad", "nary")


@dataclass
class EquationReader:
    """Turns the XML of a Word equation into runs on one line. Unknown parts go to `remarks`."""

    read_run: Callable[[Element], Iterable[ImportedRun]]
    remarks: ParagraphRemarks

    def line(self, parent: Element | None) -> ImportedRuns:
        """The runs for the part of an equation within `parent`, such as a numerator."""
        inside = () if parent is None else contents(parent)
        return self.side_by_side([one for one in inside if not tag(one).endswith("Pr")])

    def side_by_side(self, elements: list[Element]) -> ImportedRuns:
        """The runs for consecutive parts of an equation, with a fraction bracketed where needed."""
        parts = [(one, runs) for one in elements if (runs := tuple(self._part(one)))]
        line: list[ImportedRun] = []
        for index, (element, runs) in enumerate(parts):
            before = "".join(run.text for run in line).rstrip()[-1:]
            after = text_of(parts[index + 1][1]).lstrip()[:1] if index + 1 < len(parts) else ""
            touches = re.match(r"[\w)/÷:]", before) or re.match(r"[\w(√]", after)
            # Two and a half is not 21/2.
            line += _bracketed(runs) if tag(element) == "f" and touches else runs
        return tuple(line)

    def _part(self, element: Element) -> Iterator[ImportedRun]:
        name = tag(element)

        def line(part: str) -> ImportedRuns:
            return self.line(child(element, part))

        def setting(key: str, default: str) -> str:
            found = child(element, f"{name}Pr", key)
            return default if found is None else attribute(found)

        match name:
            case "r":
                yield from (replace(run, styles=frozenset()) for run in self.read_run(element))
            case "f" if setting("type", "bar") != "noBar":
                yield from (*_operand(line("num")), ImportedRun("/"), *_operand(line("den")))
            case "d":
                parts = _joined(map(self.line, children(element, "e")), setting("sepChr", "|"))
                yield from (
                    ImportedRun(setting("begChr", "(")),
                    *parts,
                    ImportedRun(setting("endChr", ")")),
                )
            case "sSup" | "sSub" | "sSubSup":
                base = line("e")
                is_compound = any(child(element, "e", kind) is not None for kind in _FRACTIONS)
                yield from _bracketed(base) if is_compound or _has_operator(base) else base
                yield from (*_script(line("sub"), "sub"), *_script(line("sup"), "sup"))
            case "sPre":
                yield from (*_script(line("sub"), "sub"), *_script(line("sup"), "sup"), *line("e"))
            case "rad":
                yield from (*_script(line("deg"), "sup"), ImportedRun("√"), *_bracketed(line("e")))
            case "nary":
                limits = (*_script(line("sub"), "sub"), *_script(line("sup"), "sup"))
                yield from (ImportedRun(setting("chr", "∫")), *limits, *_bracketed(line("e")))
            case "limLow" | "limUpp":
                yield from (*line("e"), *_script(line("lim"), "sub" if name == "limLow" else "sup"))
            case "func":
                yield from (*line("fName"), *_bracketed(line("e")))
            case "acc":
                yield from (*_operand(line("e")), ImportedRun(setting("chr", "\u0302")))
            case "bar":
                mark = "\u0305" if setting("pos", "bot") == "top" else "\u0332"
                yield from (*_operand(line("e")), ImportedRun(mark))
            case "eqArr":
                yield from _joined(map(self.line, children(element, "e")), "; ")
            case "m":
                rows = (map(self.line, children(row, "e")) for row in children(element, "mr"))
                yield from _joined((_joined(row, " | ") for row in rows), "; ")
            case "oMathPara":
                yield from _joined(map(self.line, children(element, "oMath")), "\n")
            case "oMath":
                yield from self.line(element)
            case "box" | "borderBox" | "groupChr":
                yield from line("e")
            case "phant":
                shown = child(element, "phantPr", "show")
                yield from line("e") if shown is None or is_on(shown) else ()
            case "bookmarkStart":
                pass
            case _:
                self.remarks.unread(name, typed_text(element))
                parts_within = (self.line(inner) for inner in element if len(inner))
                yield from _joined(filter(None, parts_within), "; ")


def _has_operator(runs: ImportedRuns) -> bool:
    return bool(re.search(r"[-−+×·*/]", re.sub(r"[(\[].*[)\]]", "", text_of(runs))))


def _operand(runs: ImportedRuns) -> ImportedRuns:
    """The runs as one operand: in brackets, unless they are a single number or name."""
    level = "".join(run.text for run in runs if not run.styles)
    return tidy(runs) if _TERM.fullmatch(level.strip()) else _bracketed(runs)


def _bracketed(runs: ImportedRuns) -> ImportedRuns:
    if re.fullmatch(r"\([^()]*\)", text_of(runs)):
        return runs
    return (ImportedRun("("), *tidy(runs), ImportedRun(")"))


def _script(runs: ImportedRuns, kind: str) -> ImportedRuns:
    """The runs as one subscript or superscript; `kind` is "sub" or "sup".

    Text has only one such level, so a power within a power is written ^(…).
    """
    words = "".join(
        f"{'^' if 'superscript' in run.styles else '_'}({run.text})" if run.styles else run.text
        for run in tidy(runs)
    )
    return (ImportedRun(words, frozenset({_SCRIPTS[kind]})),) if words else ()


def _joined(parts: Iterable[ImportedRuns], separator: str) -> ImportedRuns:
    return tuple(run for part in parts for run in (ImportedRun(separator), *part))[1:]
