"""Making Typst's PDFs smaller, with object streams (ISO 32000-1, 7.5.7 and 7.5.8).

Two thirds of a long tagged PDF are small objects, which Typst does not compress. Here each keeps
its number and its bytes, and only moves into a compressed stream.
"""

import re
import struct
import zlib
from collections.abc import Sequence

_END = re.compile(rb"\nstartxref\n(\d+)\n%%EOF\s*\Z")
_TABLE = re.compile(
    rb"xref\n0 \d+\n0{10} 65535 f\r\n(?P<rows>(?:\d{10} 00000 n\r\n)+)"
    rb"trailer\n<</Size \d+(?P<trailer>/Root .*)>>\nstartxref\n"
)
_OBJECT = re.compile(rb"(\d+) 0 obj\n(.*)\nendobj\s*", re.DOTALL)

_PER_STREAM = 500
"""How many objects go into one stream. A reader unpacks it whole to get at one of them."""

# A row of the cross-reference stream: its kind, then an offset and a generation for an object in
# the file, or the stream's number and an index for an object in a stream.
_ROW = struct.Struct(">BIH")
_FREE, _IN_FILE, _IN_STREAM = range(3)


def compact(pdf: bytes) -> bytes:
    """Repack a PDF that Typst wrote into fewer bytes. Any other file is returned unchanged.

    So a seal is never broken; but compact first, and seal then.
    """
    end = _END.search(pdf[-64:])
    table = _TABLE.match(pdf, int(end[1])) if end else None
    if not table:
        return pdf
    starts = sorted(int(row[:10]) for row in table["rows"].splitlines())
    written, rows = bytearray(pdf[: starts[0]]), {0: _ROW.pack(_FREE, 0, 65535)}
    small: list[tuple[int, bytes]] = []

    def write(number: int, body: bytes) -> None:
        rows[number] = _ROW.pack(_IN_FILE, len(written), 0)
        written.extend(b"%d 0 obj\n%b\nendobj\n" % (number, body))

    for start, stop in zip(starts, [*starts[1:], table.start()], strict=True):
        if not (found := _OBJECT.fullmatch(pdf, start, stop)):
            return pdf
        if found[2].endswith(b"endstream"):
            write(int(found[1]), found[2])
        else:
            small.append((int(found[1]), found[2]))
    number = len(starts) + 1
    small.sort()
    for first in range(0, len(small), _PER_STREAM):
        group = small[first : first + _PER_STREAM]
        rows |= {own: _ROW.pack(_IN_STREAM, number, at) for at, (own, _body) in enumerate(group)}
        write(number, _object_stream(group))
        number += 1
    place = len(written)
    rows[number] = _ROW.pack(_IN_FILE, place, 0)
    keys = b"/Type/XRef/W[1 4 2]/Size %d%b" % (number + 1, table["trailer"])
    write(number, _references(keys, b"".join(rows[one] for one in range(number + 1))))
    return b"%bstartxref\n%d\n%%%%EOF\n" % (bytes(written), place)


def _object_stream(objects: Sequence[tuple[int, bytes]]) -> bytes:
    index, bodies = bytearray(), bytearray()
    for number, body in objects:
        index += b"%d %d " % (number, len(bodies))
        bodies += body + b"\n"
    # The index is all digits, so it packs better in a block of its own, with its own codes.
    packer = zlib.compressobj(7, strategy=zlib.Z_FILTERED)
    packed = packer.compress(index) + packer.flush(zlib.Z_BLOCK)
    packed += packer.compress(bodies) + packer.flush()
    return _stream(b"/Type/ObjStm/N %d/First %d" % (len(objects), len(index)), packed)


def _references(keys: bytes, rows: bytes) -> bytes:
    """The cross-reference stream that holds `rows`, with `keys` in its dictionary.

    Each row is stored as its difference from the one above (PNG's "Up" filter), which packs far
    better.
    """
    width = _ROW.size
    steps = bytes([(new - old) & 255 for old, new in zip(bytes(width) + rows, rows, strict=False)])
    content = b"".join(b"\2" + steps[at : at + width] for at in range(0, len(steps), width))
    keys = b"%b/DecodeParms<</Predictor 12/Columns %d>>" % (keys, width)
    return _stream(keys, zlib.compress(content))


def _stream(keys: bytes, packed: bytes) -> bytes:
    head = b"<<%b/Filter/FlateDecode/Length %d>>" % (keys, len(packed))
    return b"%b\nstream\n%b\nendstream" % (head, packed)
