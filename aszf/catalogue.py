"""`python -m aszf.catalogue`: bring the Hungarian messages up to date with the source.

It merges the messages of the source into aszf.po, compiles aszf.mo, and lists what is still to
translate. Fill those in, remove their `fuzzy` marks, and run it again.
"""

import sys
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from builder.messages import DOMAIN, LOCALE_FOLDER

ROOT = Path(__file__).parent.parent
PACKAGES = ("aszf", "builder", "notify", "archive")
PO_FILE = LOCALE_FOLDER / "hu" / "LC_MESSAGES" / f"{DOMAIN}.po"
MO_FILE = PO_FILE.with_suffix(".mo")


class _Undated(Catalog):
    """A message catalogue whose header has no time or Babel version, so that its bytes repeat."""

    mime_headers = property(
        lambda self: [
            ("Project-Id-Version", DOMAIN),
            ("Language", "hu"),
            ("Plural-Forms", self.plural_forms),
            ("MIME-Version", "1.0"),
            ("Content-Type", "text/plain; charset=utf-8"),
            ("Content-Transfer-Encoding", "8bit"),
        ]
    )


def extracted() -> Catalog:
    """Every message of the source, with the files that use it."""
    template = Catalog()
    for package in PACKAGES:
        found = extract_from_dir(ROOT / package, keywords={"_": None, "ngettext": (1, 2)})
        for file, _line, message, _comments, _context in found:
            template.add(message, locations=[(f"{package}/{Path(file).as_posix()}", 0)])
    return template


def stored(path: Path = PO_FILE) -> Catalog:
    return read_po(BytesIO(path.read_bytes()), abort_invalid=True)


def untranslated(catalogue: Catalog) -> list[Message]:
    return [one for one in catalogue if one.id and (one.fuzzy or not _has_text(one))]


def compiled(catalogue: Catalog) -> bytes:
    file = BytesIO()
    write_mo(file, _undated(catalogue))
    return file.getvalue()


def renew(path: Path = PO_FILE) -> list[Message]:
    """Rewrite the .po file and the .mo beside it, and return what is still to translate."""
    catalogue = stored(path)
    catalogue.update(extracted())
    text = BytesIO()
    write_po(text, _undated(catalogue), width=100, include_lineno=False)
    path.write_bytes(text.getvalue().rstrip() + b"\n")
    path.with_suffix(".mo").write_bytes(compiled(catalogue))
    return untranslated(catalogue)


def _has_text(message: Message) -> bool:
    text = message.string
    return bool(text) and (isinstance(text, str) or all(text or ()))


def _undated(catalogue: Catalog) -> Catalog:
    copy = _Undated(locale="hu", header_comment=catalogue.header_comment, fuzzy=False)
    for message in catalogue:
        if message.id:
            copy[message.id] = message
    return copy


if __name__ == "__main__":
    missing = renew()
    for message in missing:
        print(f"{message.locations[0][0]}: {message.id!a}")
    print(f"To translate in {PO_FILE.relative_to(ROOT)}: {len(missing)}")
    sys.exit(1 if missing else 0)
