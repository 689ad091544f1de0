"""Paragraphs and their runs as WordprocessingML, with redline marks as tracked changes."""

from collections.abc import Mapping
from datetime import datetime
from html import escape
from itertools import count, groupby

from builder.model import Mark
from builder.render.docx.bookmarks import bookmark_name
from builder.render.docx.package import RELATIONS
from builder.render.runs import PLAIN, TextRun, TextRuns

_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_EMU_PER_POINT = 12700
_PICTURE_HEIGHT = 560
_FIRST_ID, _FIRST_NOTE = 10_000, 100
"""The first ids given out: above those of the shell's own bookmarks, pictures and footnotes."""


class DocxTextWriter:
    """Writes paragraphs and runs as Word XML, collecting their footnotes, links and pictures."""

    def __init__(self, styles: Mapping[str, str], author: str, dated: datetime) -> None:
        self.styles = {name: escape(style_id) for name, style_id in styles.items()}
        self.signature = f'w:author="{escape(author[:255])}" w:date="{dated:%Y-%m-%dT%H:%M:%SZ}"'
        self.ids = count(_FIRST_ID)
        self.footnotes: list[str] = []
        self.relations: dict[str, str] = {}
        self.note_relations: dict[str, str] = {}
        self.media: dict[str, bytes] = {}
        self.variables: dict[str, str] = {}
        self.in_note = False

    def change(self, mark: Mark, content: str = "") -> str:
        """Wrap the XML of runs in a tracked insertion or deletion; without a `mark`, leave it.

        A change without content marks a paragraph's end or a row.
        """
        if not mark:
            return content
        tag = "w:ins" if mark == "inserted" else "w:del"
        return f'<{tag} w:id="{next(self.ids)}" {self.signature}>{content}</{tag}>'

    def paragraph(self, style: str, content: str, mark: Mark = "", properties: str = "") -> str:
        end = f"<w:rPr>{self.change(mark)}</w:rPr>" if mark else ""
        style = f'<w:pStyle w:val="{self.styles[style]}"/>'
        return f"<w:p><w:pPr>{style}{properties}{end}</w:pPr>{content}</w:p>"

    def bookmarked(self, anchor: str, content: str) -> str:
        if not anchor:
            return content
        name, number = bookmark_name(anchor), next(self.ids)
        if name.startswith("h_"):
            self.variables[name] = anchor
        start = f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'
        return f'{start}{content}<w:bookmarkEnd w:id="{number}"/>'

    def runs(self, runs: TextRuns, width: float, style: str = "") -> str:
        """The XML of runs.

        `width` is the room for a picture in points, `style` a character style.
        """
        if len(runs) == 1 and runs[0].run_format == PLAIN:
            return self.run(runs[0], width, style)
        parts = []
        for (url, target), group in groupby(
            runs, lambda run: (run.run_format.url, run.run_format.target)
        ):
            linked = "hyperlink" if url else "clause reference" if target else style
            # The schema allows a tracked change inside a hyperlink, and not around one.
            words = "".join(
                self.change(r.run_format.mark, self.run(r, width, linked)) for r in group
            )
            if url:
                link = self.relate("hyperlink", f'Target="{escape(url)}" TargetMode="External"')
                words = f'<w:hyperlink xmlns:r="{RELATIONS}" r:id="{link}">{words}</w:hyperlink>'
            elif target:
                words = f'<w:hyperlink w:anchor="{bookmark_name(target)}">{words}</w:hyperlink>'
            parts.append(words)
        return "".join(parts)

    def run(self, run: TextRun, width: float, style: str) -> str:
        if run.note:
            content, style = self.footnote(run, width), "footnote reference"
        elif run.picture:
            content = self.picture(run, width)
        elif run.text in ("\n", "\t"):
            content = "<w:br/>" if run.text == "\n" else "<w:tab/>"
        else:
            tag = "w:delText" if run.run_format.mark == "deleted" else "w:t"
            content = f'<{tag} xml:space="preserve">{escape(run.text, quote=False)}</{tag}>'
        properties = f'<w:rStyle w:val="{self.styles[style]}"/>' if style else ""
        if styles := run.run_format.styles:
            if "strong" in styles:
                properties += "<w:b/>"
            if "emphasis" in styles:
                properties += "<w:i/>"
            if shifts := [shift for shift in styles if shift.endswith("script")]:
                properties += f'<w:vertAlign w:val="{shifts[0]}"/>'
        return f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}{content}</w:r>"

    def footnote(self, run: TextRun, width: float) -> str:
        # Numbered apart from the other ids, which a long redline drives into the tens of thousands.
        number, mark, self.in_note = _FIRST_NOTE + len(self.footnotes), run.run_format.mark, True
        style = f'<w:rPr><w:rStyle w:val="{self.styles["footnote reference"]}"/></w:rPr>'
        call = self.change(mark, f"<w:r>{style}<w:footnoteRef/></w:r>")
        words = self.runs((TextRun(" ", run.run_format), *run.note), width)
        note = self.paragraph("footnote text", call + words, mark)
        self.footnotes.append(f'<w:footnote w:id="{number}">{note}</w:footnote>')
        self.in_note = False
        return f'<w:footnoteReference w:id="{number}"/>'

    def relate(self, kind: str, target: str) -> str:
        """The id of the relationship to a link's address or an image, which is added if new."""
        relations = self.note_relations if self.in_note else self.relations
        return relations.setdefault(f'Type="{RELATIONS}/{kind}" {target}', f"aszf{len(relations)}")

    def picture(self, run: TextRun, width: float) -> str:
        assert run.picture
        name, number = run.picture.name, next(self.ids)
        self.media[f"word/media/{name}"] = run.picture.data
        link = self.relate("image", f'Target="media/{name}"')
        points = run.picture.fitted(max(width, 10), _PICTURE_HEIGHT)
        size = 'cx="{}" cy="{}"'.format(*(round(side * _EMU_PER_POINT) for side in points))
        return (
            f'<w:drawing><wp:inline distL="0" distR="0" '
            f'xmlns:wp="{_DRAWING}/wordprocessingDrawing" '
            f'xmlns:a="{_DRAWING}/main" xmlns:pic="{_DRAWING}/picture" xmlns:r="{RELATIONS}">'
            f'<wp:extent {size}/><wp:docPr id="{number}" name="{name}" descr="{escape(run.text)}"/>'
            f'<a:graphic><a:graphicData uri="{_DRAWING}/picture"><pic:pic><pic:nvPicPr>'
            f'<pic:cNvPr id="0" name="{name}"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill>'
            f'<a:blip r:embed="{link}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
            "</a:graphicData></a:graphic></wp:inline></w:drawing>"
        )
