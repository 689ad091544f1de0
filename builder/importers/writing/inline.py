"""Writing styled text as Markdown that prints exactly that text."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby

from builder.findings import NOWHERE
from builder.importers.runs import OBJECT, ImportedPicture, ImportedRun, ImportedRuns, tidy, without
from builder.model import Style
from builder.syntax.inlines.link import SCHEME
from builder.syntax.items import typed_words
from builder.syntax.spans import SpanReader

_SPECIAL = re.compile(r"[\\*\[\]{]|(?<!\w)_(?=_?[^\s_]|_?$)|<(?=[^\W\d]|[!/]|[\w.+-]+@|$)")
_BLOCK_START = re.compile(r"^(?:[a-z]{1,3}(?=\))|\[\^\d+\](?=:)|(?=\(\d+\)|#|:::|[-+•] |\|))")
_STARS: tuple[tuple[Style, str], ...] = (("strong", "**"), ("emphasis", "*"))
_TAGS: tuple[tuple[Style, str], ...] = (("superscript", "sup"), ("subscript", "sub"))


def escape(text: str, *, in_cell: bool = False) -> str:
    """Escape plain text so that Markdown prints it literally. `in_cell` also escapes "|"."""
    source = _SPECIAL.sub(r"\\\g<0>", text.replace(OBJECT, ""))
    return (source.replace("|", "\\|") if in_cell else source).replace("\n", "<br>")


def escape_address(url: str) -> str:
    """Percent-encode the characters of a URL that would break a Markdown link."""
    return re.sub(r"[\s<>()\\|*{}\[\]]", lambda unsafe: f"%{ord(unsafe[0]) & 255:02X}", url)


def escape_start(source: str) -> str:
    """Escape a leading "a)", "(1)", "#" or "-", so that the paragraph is read as plain text."""
    return _BLOCK_START.sub(r"\g<0>\\", source.lstrip(), count=1)


@dataclass
class InlineWriter:
    """Writes the running text of one Markdown file, and collects its footnotes and pictures."""

    default_alt: str
    notes: list[str] = field(default_factory=list)
    """The Markdown of each footnote's text, in order; the first is [^1]."""
    pictures: dict[str, bytes] = field(default_factory=dict)
    """The content of each picture, by its path from the Markdown file's folder."""

    def write(self, runs: ImportedRuns, *, in_cell: bool = False) -> str:
        if len(runs) == 1 and runs[0].is_text and not (runs[0].styles or runs[0].url):
            return escape(runs[0].text, in_cell=in_cell)
        runs = tidy(self._with_markup(run) for run in runs)

        has_link = any(run.url for run in runs)

        def plain(run: ImportedRun) -> str:
            source = run.markup or escape(run.text, in_cell=in_cell)
            # Before a link, "!" would make a picture of it.
            return re.sub("!$", r"\\!", source) if has_link else source

        source = _styled(runs, _STARS, plain)
        if any(run.styles & {"strong", "emphasis"} for run in runs):
            # Stars cannot mark everything, such as half a word. The words matter more.
            unstyled = _styled(without(runs, "strong", "emphasis"), (), plain)
            if _printed(source) != _printed(unstyled):
                return unstyled
        return source

    def _with_markup(self, run: ImportedRun) -> ImportedRun:
        """Collect a run's footnote or picture and return its markup; drop an invalid link."""
        if run.note:
            self.notes.append(self.write(tuple(inner for inner in run.note if not inner.note)))
            return ImportedRun(OBJECT, markup=f"[^{len(self.notes)}]")
        if run.picture:
            return ImportedRun(OBJECT, markup=self._picture(run.picture))
        if run.url and not re.match(SCHEME + r"\S", run.url):
            return ImportedRun(run.text, run.styles, markup=run.markup)
        return run

    def _picture(self, picture: ImportedPicture) -> str:
        path = f"images/{hashlib.sha256(picture.content).hexdigest()[:12]}{picture.suffix}"
        self.pictures[path] = picture.content
        alt = re.sub(r"[\\\[\]<|{]", r"\\\g<0>", picture.alt or self.default_alt)
        return f"![{alt}]({path})"


def _styled(
    runs: ImportedRuns, stars: tuple[tuple[Style, str], ...], plain: Callable[[ImportedRun], str]
) -> str:
    if not stars:
        return "".join(_linked(url, tuple(group), plain) for url, group in groupby(runs, _url))
    (style, mark), parts = stars[0], []
    for has_style, group in groupby(runs, lambda run: style in run.styles):
        inner = _styled(tuple(group), stars[1:], plain)
        parts.append(_around(inner, mark, mark) if has_style else inner)
    return "".join(parts)


def _url(run: ImportedRun) -> str:
    return run.url


def _linked(url: str, runs: ImportedRuns, plain: Callable[[ImportedRun], str]) -> str:
    inner = "".join(_with_script_tag(run, plain(run)) for run in runs)
    if not url:
        return inner
    address = escape_address(url)
    return f"<{address}>" if inner == address else _around(inner, "[", f"]({address})")


def _with_script_tag(run: ImportedRun, source: str) -> str:
    tag = next((tag for style, tag in _TAGS if style in run.styles), "")
    return _around(source, f"<{tag}>", f"</{tag}>") if tag and "<" not in source else source


def _around(source: str, opening: str, closing: str) -> str:
    """Put `opening` and `closing` around the words, inside any outer spaces and line breaks."""
    words = source.strip().removeprefix("<br>").removesuffix("<br>").strip()
    if not any(map(str.isalnum, words)) or words.endswith("\\"):
        return source
    before, _words, after = source.partition(words)
    return f"{before}{opening}{words}{closing}{after}"


def _printed(source: str) -> str:
    return typed_words(SpanReader([]).read(source, NOWHERE), OBJECT)
