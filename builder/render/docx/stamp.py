"""What a built Word file records of itself, in custom properties: hashes, and no text.

They tell the lawyer's edits from what has changed in the sources since the build.
"""

import base64
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from lxml import etree

from builder.findings import Origin, refusal
from builder.messages import _
from builder.render.docx.bookmarks import bookmark_name
from builder.render.docx.package import parse
from builder.render.docx.units import ComparedUnit, text_of, units_of
from builder.render.items import Items
from builder.render.runs import TextRun

FORMAT = 1
_CHUNK = 255
"""The most characters that Word keeps in one custom property."""
_LISTS = ("marks", "front", "back", "margins", "pictures", "references")
_DIGEST_LENGTH = 8
"""The length of one digest, in characters."""


class UnitDigests(NamedTuple):
    """The digests of one paragraph or table row as it was built."""

    exact: str
    """The digest of the paragraph's or row's text and formatting."""
    loose: str
    """Like `exact`, but without the numbers that references print, so renumbering leaves it."""
    number: str
    """The digest of the paragraph's own clause number."""


@dataclass(frozen=True, slots=True)
class BuildStamp:
    """The digests that a built Word file records of its text, pictures and references."""

    provider: str
    marks: tuple[UnitDigests, ...]
    """The digests of each paragraph and table row of the body, in order."""
    front: tuple[str, ...]
    """The digests of the shell's paragraphs before the body."""
    back: tuple[str, ...]
    """The digests of the shell's paragraphs after the body."""
    margins: tuple[str, ...]
    """The digests of the paragraphs of headers and footers."""
    pictures: tuple[str, ...]
    references: tuple[str, ...]

    def has_reference(self, bookmark: str, text: str) -> bool:
        """Whether the file was built with a reference to `bookmark` that printed `text`."""
        return digest(f"{bookmark} {text}") in self.references


def digest(content: str | bytes) -> str:
    """A short hash of `content`: eight URL-safe characters."""
    data = content.encode() if isinstance(content, str) else content
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()[:6]).decode()


def unit_digests(unit: ComparedUnit) -> UnitDigests:
    return UnitDigests(digest(unit.key), digest(unit.loose_key)[:5], digest(unit.number)[:3])


def typed_lines(root: etree._Element) -> Iterator[str]:
    """The text of each non-empty paragraph, without the results of fields such as page numbers."""
    for paragraph in root.iter("{*}p"):
        depth, parts = 0, []
        for element in paragraph.iter("{*}t", "{*}fldChar", "{*}tab", "{*}br"):
            kinds = set(element.attrib.values())
            depth += ("begin" in kinds) - ("end" in kinds)
            if depth <= 0 and next(element.iterancestors("{*}fldSimple"), None) is None:
                parts.append(element.text or " ")
        if line := " ".join("".join(parts).split()):
            yield line


def line_digest(line: str) -> str:
    return digest("".join(line.split()))


def references(runs: Iterable[TextRun]) -> Iterator[tuple[str, str]]:
    """The bookmark and the text of each reference of the sources, footnotes included."""
    for run in runs:
        if run.run_format.target:
            yield bookmark_name(run.run_format.target), text_of((run,))
        elif run.note:
            yield from references(run.note)


def stamp_of(
    provider: str, items: Items, shell: Mapping[str, bytes], media: Mapping[str, bytes]
) -> dict[str, str]:
    """The custom properties, by name, that record the digests of a document being built.

    `shell` holds the parts of the filled shell, with the slot for the body still open.
    """
    body = parse(shell["word/document.xml"])[-1]
    slot = next(node for node in body if node.tag is etree.PI and node.text == "body")  # type: ignore[comparison-overlap]
    margins = sorted(name for name in shell if name.startswith(("word/header", "word/footer")))
    places = {
        "front": reversed(list(slot.itersiblings("*", preceding=True))),
        "back": slot.itersiblings("*"),
        "margins": (parse(shell[name]) for name in margins),
    }
    lists = {
        name: "".join(line_digest(line) for root in roots for line in typed_lines(root))
        for name, roots in places.items()
    }
    lists["pictures"] = "".join(digest(media[name]) for name in sorted(media))
    units = list(units_of(items))
    lists["marks"] = "".join(["".join(unit_digests(unit)) for unit in units])
    cited = references(run for unit in units for cell in unit.cells for run in cell)
    lists["references"] = "".join(digest(" ".join(link)) for link in dict.fromkeys(cited))
    sizes = " ".join(str(len(lists[name])) for name in _LISTS)
    text = "".join(lists[name] for name in _LISTS)
    chunks = range(0, len(text), _CHUNK)
    return {"aszf_built": f"{FORMAT} {sizes} {provider}"} | {
        f"aszf_built_{index}": text[start : start + _CHUNK] for index, start in enumerate(chunks)
    }


def read_stamp(properties: Mapping[str, str], name: str) -> BuildStamp:
    """Read the digests from the custom properties of the file `name`; refuse one without them."""
    version, *fields = properties.get("aszf_built", "").split(" ", len(_LISTS) + 1)
    if version.isdecimal() and version != str(FORMAT):
        message = _("A newer version of aszf built this file. Upgrade aszf to read it.")
        raise refusal("newer-format", message, Origin(name))
    sizes = [int(size) for size in fields[:-1] if size.isdecimal() and len(size) < 10]
    chunks = range(min(-(-sum(sizes) // _CHUNK), len(properties)))
    text = "".join(properties.get(f"aszf_built_{index}", "") for index in chunks)
    if len(sizes) != len(_LISTS) or sum(sizes) != len(text):
        message = _(
            "This is not an aszf.docx from `aszf build`, or it has lost the record of what it was "
            "built from. Build again and paste the edited text into the new aszf.docx. To make a "
            "new provider from this file, leave out --update."
        )
        raise refusal("foreign-document", message, Origin(name))
    lists = []
    for size in sizes:
        lists.append(
            tuple(text[start : start + _DIGEST_LENGTH] for start in range(0, size, _DIGEST_LENGTH))
        )
        text = text[size:]
    pairs = zip(lists[0][::2], lists[0][1::2], strict=False)
    marks = tuple(UnitDigests(exact, rest[:5], rest[5:]) for exact, rest in pairs)
    return BuildStamp(fields[-1], marks, *lists[1:])
