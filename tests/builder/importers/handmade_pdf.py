"""PDFs from hand-written content streams, and what the reader makes of them."""

from builder.importers.manuscript import ImportedTable
from builder.importers.readers import read_manuscript

FONTS = {"F": "Courier", "H": "Helvetica", "S": "Symbol", "Z": "ZapfDingbats", "W": "Wingdings"}


def text(words, x=50, y=700, setup="", size=10, font="F", turn="1 0 0 1"):
    """Courier of 10 points is 6 points a letter."""
    return f" q BT /{font} {size} Tf {setup} {turn} {x} {y} Tm ({words}) Tj ET Q\n"


def stream(content, entries=""):
    return f"<< {entries} /Length {len(content)} >>\nstream\n{content}\nendstream"


def form(content, entries=""):
    return stream(content, f"/Subtype /Form /BBox [0 0 595 842] /Resources 3 0 R {entries}")


def pdf(folder, *pages, page="", catalog="", resources="", fonts="", objects=()):
    """`objects` are numbered from 4, and the pages follow them."""
    fonts += "".join(
        f"/{key} << /Type /Font /Subtype /Type1 /BaseFont /{name}"
        f"{' /Encoding /WinAnsiEncoding' * (key in 'FHW')} >>"
        for key, name in FONTS.items()
    )
    numbers = range(4 + len(objects), 4 + len(objects) + 2 * len(pages), 2)
    kids = " ".join(f"{number} 0 R" for number in numbers)
    bodies = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        f"<< /Font << {fonts} >> {resources} "
        "/ExtGState << /Clear << /ca 0 >> /Pale << /ca 0.2 >> >> >>",
        *objects,
    ]
    for number, content in zip(numbers, pages, strict=True):
        bodies += (
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources 3 0 R "
            f"/Contents {number + 1} 0 R {page} >>",
            stream(content),
        )
    data, table = "%PDF-1.7\n", "0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += f"{len(data):010} 00000 n \n"
        data += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(bodies) + 1
    data += (
        f"xref\n0 {size}\n{table}trailer\n<< /Size {size} /Root 1 0 R >>\n"
        f"startxref\n{len(data)}\n%%EOF\n"
    )
    (folder / "a.pdf").write_bytes(data.encode("latin-1"))
    return folder / "a.pdf"


def tagged(folder, content, tree):
    """`tree` is the elements of the document, as `element` writes them."""
    root = f"<< /Type /StructTreeRoot /K << /S /Document /Pg 5 0 R /K [{tree}] >> >>"
    return pdf(folder, content, catalog="/StructTreeRoot 4 0 R", objects=[root])


def element(role, *kids):
    return f"<< /S /{role} /K [{' '.join(map(str, kids))}] >>"


def marked(number, content):
    return f"/P << /MCID {number} >> BDC {content} EMC\n"


def lines(path):
    """Raised text stands between carets."""

    def words(runs):
        return "".join(f"^{r.text}^" if "superscript" in r.styles else r.text for r in runs)

    found = []
    for piece in read_manuscript(path).pieces:
        if isinstance(piece, ImportedTable):
            found += (" | ".join(map(words, row.cells)) for row in piece.rows if any(row.cells))
        else:
            found.append(words(piece.runs))
    return found


def reported(path, kind):
    """The quoted texts, each with its page."""
    remarks = read_manuscript(path).remarks
    return [(r.place, text) for r in remarks if r.kind == kind and r.place for text in r.quoted]
