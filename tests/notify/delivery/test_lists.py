import unicodedata

import openpyxl
import pytest

from aszf.workflows import delivery
from builder.findings import Refusal
from builder.text.emails import email_address
from notify.delivery.subscribers.rows import read_list as read
from notify.delivery.subscribers.statuses import StatusReader
from tests.notify.delivery.campaigns import TODAY, released, states

ROWS = [
    ["Ügyfélszám", "NÉV", "E-mail cím", "Irsz.", "Település", "Utca, házszám", "E-értesítés"],
    ["007", "Őri Űrsula", "ori@posta.example", "9999", "Mintafalva", "Fő út 1., 2/3", "Igen"],
]
READ = (
    *("007", "Őri Űrsula", "ori@posta.example", "9999", "Mintafalva", "Fő út 1., 2/3"),
    *("", "Igen", *[""] * 10),
)


def read_list(path, name, mapping, sheet=""):
    return read(path, name, mapping, StatusReader(TODAY, {}), sheet)


def rows_of(tmp_path, content, mapping=None):
    path = tmp_path / "lista.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read_list(path, "lista.csv", mapping or {}).rows)


def joined(rows, delimiter=";"):
    quoted = ([f'"{cell}"' if delimiter in cell else cell for cell in row] for row in rows)
    return "".join(delimiter.join(row) + "\r\n" for row in quoted)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1250"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_encodings_and_delimiters_under_a_title(tmp_path, encoding, delimiter):
    content = joined([["Előfizetők, 2027. január"], [], ROWS[0], [""] * 7, ROWS[1]], delimiter)
    assert rows_of(tmp_path, content.encode(encoding)) == [(5, *READ)]


def test_decomposed_accents_and_odd_spaces(tmp_path):
    content = unicodedata.normalize("NFD", joined(ROWS)).replace(" ", "\u00a0 ")
    assert rows_of(tmp_path, content) == [(2, *READ)]


def test_repeated_headers_and_totals_are_nobody(tmp_path):
    rows = rows_of(tmp_path, joined([*ROWS, ROWS[0], ["Összesen:", "1"], ["8", "Total Kft."]]))
    assert [(row.number, row.fault) for row in rows] == [(2, ""), (4, "totals-row"), (5, "")]


def test_a_row_with_shifted_cells_is_not_trusted(tmp_path):
    (row,) = rows_of(tmp_path, joined(ROWS[:1], ",") + ",".join(ROWS[1]))
    assert row.fault == "extra-cells"


def test_name_and_address_in_parts(tmp_path):
    content = (
        "id;Vezetéknév;Keresztnév;email;Irányítószám;Város;Közterület neve;Közterület jellege;"
        "Házszám;Emelet;Ajtó;Ország;e_notice\n"
        "1;Minta;Anna;;9999;Mintafalva;Példa;utca;12.;II.;4.;Magyarország;nem\n"
    )
    (row,) = rows_of(tmp_path, content)
    assert (row.name, row.street, row.country) == ("Minta Anna", "Példa utca 12. II. em. 4.", "")


def test_the_whole_address_in_one_column(tmp_path):
    content = "id;name;email;Levelezési cím;e_notice\n1;A;;9999 Mintafalva, Fő út 1.;nem\n"
    (row,) = rows_of(tmp_path, content)
    assert (row.postal_code, row.city, row.street) == ("9999", "Mintafalva", "Fő út 1.")


def test_a_mapping_beats_the_usual_titles(tmp_path):
    content = joined([[*ROWS[0], "Számlafizető"], [*ROWS[1], "Példa Bt."]])
    (row,) = rows_of(tmp_path, content, {"name": "számlafizető", "e_notice": ""})
    assert (row.name, row.consent) == ("Példa Bt.", "")


@pytest.mark.parametrize(
    ("header", "mapping", "message"),
    [
        (ROWS[0][:-1], {}, "No column was found for: e_notice"),
        ([*ROWS[0][:-1], "Hozzájárulás"], {}, "No column was found for: e_notice"),
        ([*ROWS[0], "Város"], {}, 'More than one column could be "city"'),
        (ROWS[0], {"name": "Nevek"}, 'There is no column "Nevek"'),
        (ROWS[0], {"nmae": "NÉV"}, 'Did you mean "name"'),
        (ROWS[0], {"id": ""}, "No column was found for: id"),
        (ROWS[1], {}, "No header row"),
    ],
)
def test_unclear_columns_are_refused(tmp_path, header, mapping, message):
    with pytest.raises(Refusal, match=message):
        rows_of(tmp_path, joined([header, ROWS[1]]), mapping)


def test_the_providers_own_mapping(tmp_path):
    workspace = released(tmp_path, 'columns = { id = "Sorkulcs" }')
    path = tmp_path / "lista.csv"
    path.write_text(joined(ROWS).replace("Ügyfélszám", "Sorkulcs"), encoding="utf-8")
    delivery.prepare_campaign(workspace, subscribers=path, today=TODAY)
    assert states(workspace) == {"007": "email"}


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "lista.xlsx")
    return tmp_path / "lista.xlsx"


def test_a_workbook_with_numbers_behind_a_cover_sheet(tmp_path):
    typed = [100200300400, *ROWS[1][1:3], 9999, *ROWS[1][4:6], True]
    path = workbook(tmp_path, Borító=[["Kimutatás"]], Lista=[["Cím"], [], ROWS[0], typed])
    (row,) = read_list(path, "lista.xlsx", {}).rows
    assert (row.number, row.id, row.postal_code, row.consent) == (4, "100200300400", "9999", "IGAZ")


def test_a_list_on_two_sheets_is_not_cut_short(tmp_path):
    path = workbook(tmp_path, Egy=ROWS, Kettő=ROWS)
    with pytest.raises(Refusal, match="Egy, Kettő"):
        read_list(path, "lista.xlsx", {})
    assert list(read_list(path, "lista.xlsx", {}, "Kettő").rows) == [(2, *READ)]


@pytest.mark.parametrize(
    ("written", "carried"),
    [
        ("Anna.M+aszf@Posta.Example", "Anna.M+aszf@posta.example"),
        ("anna@példa.example", "anna@xn--plda-bpa.example"),
        *((text, "") for text in ("ödön@posta.example", "a..b@posta.example", "a b@posta.example")),
        *((text, "") for text in ("a@posta.example>", "@posta.example", "a@", "a@[127.0.0.1]", "")),
    ],
)
def test_email_addresses(written, carried):
    assert email_address(written) == carried


def test_numbers_written_with_decimals(tmp_path):
    typed = ["100.0", *ROWS[1][1:3], "9999,00", *ROWS[1][4:6], "1.0"]
    (row,) = rows_of(tmp_path, joined([ROWS[0], typed]))
    assert (row.id, row.postal_code, row.consent) == ("100", "9999", "1")


def test_a_stray_byte_is_named_by_its_line(tmp_path):
    with pytest.raises(Refusal, match=r"lista.csv:3: .*not valid utf-8"):
        rows_of(tmp_path, joined(ROWS).encode() + b"8;Ren\xe9\r\n")


@pytest.mark.parametrize(
    ("written", "read"),
    [("１０１", "101"), ("1.10", "1.10"), ("NULL", ""), ("#N/A", ""), ("-", "")],
)
def test_ids(tmp_path, written, read):
    (row,) = rows_of(tmp_path, joined([ROWS[0], [written, *ROWS[1][1:]]]))
    assert (row.id, row.fault) == (read, "" if read else "no-id")
