"""Names a fee as the subject of a sentence: "a „Net 20” havi díja (Üzleti csomagok)"."""

import re

from builder.hungarian.spelling import fold
from builder.model import Document, Table, plain, walk
from notify.diff.changes import FeeChange
from notify.notice.phrasing import Phrasing, unpunctuated
from notify.notice.places import number_of, place_under

# "nettó", "bruttó", "áfával", "áfa nélkül"
_BASIS_WORDS = re.compile(r"\b(?:nett[óo]|brutt[óo]|[áa]f[áa]val|[áa]fa n[ée]lk[üu]l)\b", re.I)
# "díj", "havidíj", "ár", "egységár", "vételár"
_PRICE = r"(?:díj|\b(?:egység|vétel|lista|alap)?ár)"
# "Havi díj" and "Egységár" take an "a" after their owner: "a Net 100 havi díja".
_PRICE_HEADER = re.compile(rf"[\w ]*{_PRICE}", re.I)
# "Kiszállási díj", "Áthelyezés díja" and "Hűségkedvezmény" already name a fee or a discount.
_NAMES_A_FEE = re.compile(rf"(?:{_PRICE}a?|összege|kedvezmény|kötbér)\b", re.I)
# "A papíralapú számla díja", before the amount in its sentence.
_SUBJECT = re.compile(rf"Az? [^,]*(?:{_PRICE}a?|összege)")


def column_name(fee: FeeChange) -> str:
    """The header of a fee's column without "nettó", "bruttó" and "(Ft)"; "" for a bare "Összeg"."""
    # The brackets that are left of "Havi díj (nettó, Ft)" or "Díj (bruttó)".
    column = re.sub(r"\([\s,]*(?:Ft)?[\s,]*\)", "", _BASIS_WORDS.sub("", fee.column))
    column = " ".join(column.split()).strip(" ,:-–")
    return "" if fold(column) in ("osszeg", "ft") else column


def fee_name(fee: FeeChange, terms: Document, say: Phrasing) -> str:
    """A fee's Hungarian name as the subject of a sentence, starting in lower case.

    It is not meant for a plan's monthly price.
    """
    label = unpunctuated(fee.label)
    if fee.source == "plans":
        name = _price_list_name(fee, label, say)
        return say("name.of_plan", plan=fee.plan_name, fee=name) if fee.plan_name else name
    if fee.source == "table" and label:
        name, remark = _name_in_table(label, column_name(fee), say)
        remarks = "; ".join(filter(None, (remark, _distinguishing_heading(fee, terms))))
        return say("name.remarked", fee=name, remark=remarks) if remarks else name
    if _SUBJECT.fullmatch(label):
        return label[0].lower() + label[1:]
    place = number_of(fee.citation, fee.headings, say)
    name = say("name.by_place", place=place or place_under(fee.citation, fee.headings, say))
    if not label:
        return name
    return say("name.remarked", fee=name, remark=say("fee.in_text", words=label))


def _price_list_name(fee: FeeChange, label: str, say: Phrasing) -> str:
    """The name of a fee from plans.toml, with its kind added where the label does not give it."""
    if fee.kind in ("one_off", "usage", "discount") and _NAMES_A_FEE.search(label):
        return say("name.own", label=label)
    if fee.kind in ("monthly", "yearly") and _NAMES_A_FEE.search(label):
        own = say("name.own", label=label)
        return say("name.remarked", fee=own, remark=say(f"kind.{fee.kind}"))
    return say(f"name.{fee.kind}", label=label)


def _name_in_table(row: str, column: str, say: Phrasing) -> tuple[str, str]:
    """A typed fee's name, made from its row or column, and the other of the two as a remark."""
    if _NAMES_A_FEE.search(row):
        return say("name.own", label=row), "" if fold(column) in ("dij", "ar") else column
    if _PRICE_HEADER.fullmatch(column):
        is_acronym = column[:2].isupper()
        noun = column if is_acronym else column[0].lower() + column[1:]
        return say("name.in_column", label=row, column=noun), ""
    if _NAMES_A_FEE.search(column):
        return say("name.own", label=column), row
    return say("name.amount", label=row), column


def _distinguishing_heading(fee: FeeChange, terms: Document) -> str:
    """The heading above a fee's table, if another table has the same row and column; else "".

    It tells apart a residential and a business table, for example.
    """
    headings = [heading.text for heading in fee.headings if heading.text]
    labels = {fee.label, *fee.label.split(", ")}
    holding = (
        table
        for table in walk(terms.body)
        if isinstance(table, Table)
        and _has_column(table, fee.column)
        and any(plain(row.cells[0]) in labels for row in table.rows)
    )
    has_twin = next(holding, None) and next(holding, None)
    return unpunctuated(headings[-1]) if headings and has_twin else ""


def _has_column(table: Table, column: str) -> bool:
    return not column or bool(table.header and column in map(plain, table.header.cells))
