import io

import pytest
from PIL import Image

from builder.files import limits
from builder.findings import Refusal
from builder.importers import read_document
from builder.importers.readers import read_manuscript
from builder.model import Image as Picture
from builder.model import passages, walk_inlines
from tests.builder.importers.handmade_word import docx, item, level, p, r
from tests.builder.importers.printed import printed


def test_automatic_numbers_are_those_that_word_prints(tmp_path):
    numbering = (
        '<w:abstractNum w:abstractNumId="0">'
        + level(0, "decimal", "%1.", '<w:pStyle w:val="Cim"/>')
        + level(1, "decimal", "%1.%2.")
        + level(2, "lowerLetter", "%3)")
        + level(3, "bullet", "o")
        + '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
        '<w:num w:numId="2"><w:abstractNumId w:val="0"/>'
        '<w:lvlOverride w:ilvl="1"><w:startOverride w:val="5"/></w:lvlOverride></w:num>'
    )
    styles = (
        '<w:style w:styleId="Alap"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr>'
        '<w:outlineLvl w:val="0"/></w:pPr></w:style>'
        '<w:style w:styleId="Cim"><w:basedOn w:val="Alap"/></w:style>'
    )
    chapter = '<w:pStyle w:val="Cim"/>'
    body = [
        *(p("Első", chapter), item("Egy.", 1, 1), item("alma,", 1, 2), item("körte.", 1, 2)),
        *(item("Kettő.", 1, 1), item("szilva.", 1, 2), item("mag", 1, 3), p("Második", chapter)),
        *(item("Öt.", 2, 1), item("Hat.", 2, 1), item("Számozatlan.", 0, 0)),
    ]
    assert printed(
        read_document(docx(tmp_path, "".join(body), numbering=numbering, styles=styles))
    ) == [
        *("# 1. Első", "¶ 1.1. Egy.", "a) alma,", "b) körte.", "¶ 1.2. Kettő.", "a) szilva."),
        *("- mag", "# 2. Második", "¶ 2.5. Öt.", "¶ 2.6. Hat.", "Számozatlan."),
    ]


def test_bold_lines_are_headings_where_no_style_is_used(tmp_path):
    body = p(r("Felmondás", "<w:b/>")) + p("Írásban.") + p(r("Díjak", "<w:b/>")) + p("Havonta.")
    lines = printed(read_document(docx(tmp_path, body)))
    assert lines == ["# Felmondás", "Írásban.", "# Díjak", "Havonta."]


def test_tracked_changes_are_accepted_and_reported(tmp_path):
    gone = "<w:del><w:r><w:delText>tíz</w:delText></w:r></w:del>"
    body = p(r("A határidő ") + gone, "<w:rPr><w:del/></w:rPr>")
    body += p(f"<w:ins>{r('öt')}</w:ins>{r(' nap.')}{r('Rejtett', '<w:vanish/>')}")
    path = docx(tmp_path, body)
    assert printed(read_document(path)) == ["A határidő öt nap."]
    tracked, hidden = read_manuscript(path).remarks
    assert (tracked.kind, tracked.quoted) == ("review", ("- tíz", "+ öt"))
    assert (hidden.kind, hidden.quoted) == ("dropped", ("Rejtett",))


def test_merged_cells_keep_their_text_and_their_columns(tmp_path):
    def cell(text, properties=""):
        return f"<w:tc><w:tcPr>{properties}</w:tcPr>{p(text)}</w:tc>"

    rows = (
        cell("Irány", '<w:gridSpan w:val="2"/>') + cell("Díj"),
        cell("Belföld", '<w:vMerge w:val="restart"/>') + cell("helyi") + cell("3 Ft"),
        cell("", "<w:vMerge/>") + cell("mobil") + cell("20 Ft"),
    )
    body = f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in rows)}</w:tbl>"
    lines = printed(read_document(docx(tmp_path, body)))
    assert lines == ["! Irány |  | Díj", "Belföld | helyi | 3 Ft", "Belföld | mobil | 20 Ft"]


def test_footnotes_pictures_and_text_boxes_come_along(tmp_path):
    picture = io.BytesIO()
    Image.new("RGB", (4, 4)).save(picture, "GIF")
    drawing = '<w:r><w:drawing><w:docPr descr="Térkép"/><w:blip r:embed="kep"/></w:drawing></w:r>'
    box = f"<w:r><w:pict><w:txbxContent>{p('Keretben.')}</w:txbxContent></w:pict></w:r>"
    body = p(r("Díj") + '<w:r><w:footnoteReference w:id="2"/></w:r>' + drawing + box)
    notes = f'<w:footnote w:id="2">{p("Áfával.")}</w:footnote>'
    document = read_document(docx(tmp_path, body, image=picture.getvalue(), footnotes=notes))
    assert printed(document) == ["Díj^(Áfával.)", "Keretben."]
    nodes = [node for _holder, text in passages(document.body) for node in walk_inlines(text)]
    assert [node.alt for node in nodes if isinstance(node, Picture)] == ["Térkép"]


def test_a_passage_keeps_its_style_and_bookmarks(tmp_path):
    styles = '<w:style w:styleId="Cmsor2"><w:name w:val="heading 2"/></w:style>'
    body = p(f'<w:bookmarkStart w:name="c_dijak"/>{r("Díjak")}', '<w:pStyle w:val="Cmsor2"/>')
    (passage,) = read_manuscript(docx(tmp_path, body, styles=styles)).pieces
    assert (passage.style, passage.level, passage.bookmarks) == ("heading 2", 2, ("c_dijak",))


def test_entities_are_not_expanded(tmp_path):
    (tmp_path / "own.txt").write_text("outside", encoding="utf-8")
    prolog = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{(tmp_path / "own.txt").as_uri()}">]>'
    with pytest.raises(Refusal, match="damaged"):
        read_document(docx(tmp_path, p("&e;"), prolog))


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    with pytest.raises(Refusal, match="Unpacked"):
        read_document(docx(tmp_path, p("a" * 20_000)))


def test_a_link_field_keeps_its_fragment(tmp_path):
    field = "HYPERLINK &quot;https://a.example/&quot; \\l &quot;dijak&quot;"
    path = docx(tmp_path, p(f'<w:fldSimple w:instr="{field}">{r("díjak")}</w:fldSimple>'))
    assert read_manuscript(path).pieces[0].runs[0].url == "https://a.example/#dijak"
