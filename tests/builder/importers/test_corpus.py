"""Importing real documents: no word is lost and no printed number changes."""

import html
import re
import zipfile
from collections import Counter

import pypdfium2
import pytest

from builder.importers import read_document, write_sources
from builder.model import Table, clauses, walk
from builder.render import render
from builder.render.look import load_look
from builder.resolve import load_terms
from builder.workspace import Workspace
from tests.builder.importers.printed import printed
from tests.workspaces import CORPUS, needs_corpus

pytestmark = needs_corpus
FILES = sorted(path.name for path in CORPUS.glob("*") if path.name != "SOURCES.md")


def original_text(path):
    """Read without the importer, and without the markup that is never printed."""
    if path.suffix == ".pdf":
        return "\n".join(
            page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)
        )
    if path.suffix == ".docx":
        with zipfile.ZipFile(path) as package:
            parts = {"word/document.xml", "word/footnotes.xml"} & set(package.namelist())
            xml = "".join(package.read(part).decode() for part in sorted(parts))
        xml = re.sub("<w:instrText[^<]*", "", xml)
        return html.unescape(re.sub("<[^>]*>", "", re.sub("</w:p>|<w:br/>", "\n", xml)))
    return re.sub(r"\]\([^)]*\)|</?(?:[bipu]|sup)>|\{:.*\}", " ", path.read_text(encoding="utf-8"))


def words(text):
    return Counter(re.findall(r"[^\W_]+", text.lower()))


@pytest.mark.parametrize("name", FILES)
def test_words_and_numbers_are_kept(tmp_path, name):
    report = write_sources(CORPUS / name, tmp_path, "proba")
    document = load_terms(Workspace(tmp_path), "proba")
    original = original_text(CORPUS / name)
    dropped = "\n".join(text for r in report.remarks if r.kind == "dropped" for text in r.quoted)
    wanted = words(original) - words(dropped)
    result = render(document, load_look(None, document.provider), "txt").decode()
    assert (wanted - words(result)).total() <= wanted.total() * 0.005
    added = words("\n".join(printed(document))) - words(original)
    if name.endswith(".docx"):
        # Word's automatic numbers are not in the file's text.
        added -= words(" ".join(clause.number for clause in clauses(document.body)))
    assert added.total() <= wanted.total() * 0.005

    def numbers(text):
        return Counter(re.findall(r"(?m)^[-#*¶ \f]*(\d{1,2}(?:\.\d{1,2})+[.)]*) ", text))

    assert not numbers(original) - numbers(dropped) - numbers("\n".join(printed(document)))
    assert not any("now prints as" in remark.message for remark in report.remarks)


def test_the_reference_document_has_its_annexes_and_rate_tables():
    document = read_document(CORPUS / "zalaszam-2021.md")
    assert sum(clause.kind == "annex" for clause in clauses(document.body)) == 12
    main = [clause for clause in document.body if getattr(clause, "kind", "") == "section"]
    assert [chapter.number for chapter in main] == [f"{number}." for number in range(1, 17)]
    assert not any(c.pinned for c in clauses(tuple(main)) if c.kind == "section")
    assert sum(len(b.rows) for b in walk(document.body) if isinstance(b, Table)) > 1300
    rates = [b for b in walk(document.body) if isinstance(b, Table) and len(b.rows) > 30]
    assert all(table.header for table in rates)


def test_other_bullet_markers_give_the_same_document():
    old, new = (read_document(path) for path in sorted(CORPUS.glob("github-*")))
    assert old == new
