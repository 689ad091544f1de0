import csv
import hashlib
import json
import os
import shutil
from pathlib import Path

import docx
import openpyxl
import pytest
import tomlkit
from pypdf import PdfReader

from builder.contracts.shared_text import SharedText
from builder.render import flow
from builder.render.pdf import source
from builder.workspace import STARTER, Workspace
from tests.releases import change, provider_workspace
from tests.workspaces import run, run_json

TRIO = """
[fees.belepes]
name = "Belépési díj"
amount = 12700
required = true

[plans.trio]
name = "Trió"
monthly = { internet = 6300, tv = 3810, phone = 1270 }
terms = [0, 12, 24]
download = { minimum = 150, normal = 400, maximum = 500, advertised = 500 }
upload = { minimum = 25, normal = 40, maximum = 50, advertised = 50 }
devices.vevo = { name = "Vevő", monthly = 635 }
devices.teve = { name = "Tévé", price = 127000, screen = true, required = false }
devices.wifi = { name = "Wifi", price = 12700, required = false }
discounts.net = { name = "Hűség", service = "internet", amount = 1050, term = 12 }
discounts.net-24 = { name = "Hűség", service = "internet", amount = 2100, term = 24 }
discounts.tv = { name = "Tévés", service = "tv", amount = 1270, months = 3, term = 12 }
discounts.be = { name = "Belépő", fee = "belepes", amount = 10160, term = 12 }
discounts.regi = { name = "Lejárt", service = "tv", amount = 100, available_until = 2026-12-31 }

[plans.alap]"""

PERSON = {
    "number": "P-1",
    "signed": "2027.02.01.",
    "plan": "trio",
    "term": 12,
    "name": "Minta Őrs",
    "address": "9999 Mintaváros, Példa utca 2.",
    "birth_name": "Minta Őrs",
    "birth_place": "Mintaváros",
    "birth_date": "1990-01-01",
    "mother_name": "Példa Anna",
    "email": "ors@posta.example",
    **dict.fromkeys(("location_data", "marketing", "itemised_bill", "directory"), "nem"),
    "individual": "igen",
    "e_notice": "igen",
    "id_document": "személyazonosító igazolvány, 000000AA",
    "address_card": "000000BB",
    "service_address": "9999 Mintaváros, Példa utca 2.",
    "phone_number": "+36 1 555 0199",
    "filtered_internet": "nem",
    "separate_information": "igen",
}
BUSINESS = {"type": "üzleti", "company_number": "99-09-999999", "representative_name": "Cég Ede"}
GUARDIAN = {
    f"representative_{key}": PERSON[key]
    for key in ("name", "address", "birth_name", "birth_place", "birth_date", "mother_name")
}


def with_trio(root):
    workspace = provider_workspace(root)
    change(workspace, "plans", "[plans.alap]", TRIO)
    return workspace


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """Trió's internet costs 6 300 Ft from 1 January 2027 and 7 350 Ft from 1 April."""
    workspace = with_trio(tmp_path_factory.mktemp("released"))
    run(workspace, "--today", "2027-01-01", "release", "-p", "proba", "--effective", "2027-01-01")
    change(workspace, "plans", "internet = 6300, tv = 3810, ph", "internet = 7350, tv = 3810, ph")
    run(workspace, "--today", "2027-02-01", "release", "-p", "proba", "--effective", "2027-04-01")
    return workspace


@pytest.fixture
def workspace(released, tmp_path):
    return Workspace(shutil.copytree(released.root, tmp_path / "w"))


def contract(workspace, *options, exit_code=0, **fields):
    path = workspace.root / "elofizeto.toml"
    path.write_text(tomlkit.dumps(PERSON | fields), encoding="utf-8")
    return run_json(workspace, "contract", path, *options, exit_code=exit_code)


def pdf_words(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def words(result):
    return pdf_words(result["contracts"][0]["files"][0])


def test_the_minimum_total_cost_of_a_discounted_bundle(workspace):
    internet = 12 * (6300 - 1050)
    tv = 3 * (3810 - 1270) + 9 * 3810
    phone = 12 * 1270
    other = (12700 - 10160) + 12 * 635
    assert (internet, tv, phone, other) == (63_000, 41_910, 15_240, 10_160)
    assert internet + tv + phone + other == 130_310
    text = words(contract(workspace, signed="2027-01-31"))
    assert "Internet összesen 60 000 Ft 63 000 Ft" in text
    assert "Televízió összesen 33 000 Ft 41 910 Ft" in text
    assert "Telefon összesen 12 000 Ft 15 240 Ft" in text
    assert "Legkisebb teljes költség 113 000 Ft 130 310 Ft" in text
    assert "Lejárt" not in text


def test_a_contract_signed_while_a_rise_is_pending_states_and_counts_it(workspace):
    text = words(contract(workspace, "--only", "pdf"))
    assert "A díjcsomag havi díja: bruttó 11 380 Ft helyett 12 430 Ft." in text
    assert "Internet: havi díj 6 300 Ft 2 " in text
    assert "Internet: havi díj (2027. április 1-jétől) 7 350 Ft 10 " in text
    # 130 310 Ft at today's prices, and 1 050 Ft more in ten months.
    assert "Legkisebb teljes költség 123 000 Ft 140 810 Ft" in text


def test_the_pack_starts_with_the_summary_and_records_its_release(workspace):
    result = contract(workspace, deviations={"hiba-hatarido": "24 óra <b> #x"})
    (made,) = result["contracts"]
    pdf, word = map(Path, made["files"])
    first = PdfReader(pdf).pages[0].extract_text()
    assert "Szerződés-összefoglaló" in first
    assert "Egyedi előfizetői szerződés" not in first
    in_word = " ".join(" ".join(p.text for p in docx.Document(word).element.xpath("//w:p")).split())
    for text in (words(result), in_word):
        assert text.index("Szerződés-összefoglaló") < text.index("Egyedi előfizetői szerződés")
        assert "ÁSZF 3.1. pont (1): 24 óra <b> #x" in text
        assert "A hiba bejelentése: 3.1. pont" in text
        assert "2027. január 1-jétől hatályos" in text
        assert "TERVEZET" not in text
    released = workspace.archive / "proba" / "2027-01-01" / "data" / "aszf.pdf"
    record = json.loads(pdf.with_suffix(".json").read_bytes())
    assert record["terms_sha256"] == hashlib.sha256(released.read_bytes()).hexdigest()
    assert pdf.is_relative_to(workspace.private)
    assert os.name == "nt" or pdf.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("signed", "plan", "told"),
    [("2027-01-31", "trio", False), ("2027-02-01", "trio", True), ("2027-03-02", "Hang", False)],
)
def test_every_announced_change_is_told_to_those_it_concerns(workspace, signed, plan, told):
    text = words(contract(workspace, "--only", "pdf", signed=signed, plan=plan, term=0))
    assert ("2027. április 1-jétől módosul" in text) == told


def test_the_contract_as_in_force_on_another_day(workspace):
    result = contract(workspace, "--on", "2027-04-01")
    assert result["contracts"][0]["terms_effective"] == "2027-04-01"
    assert "Ebből internet: 7 350 Ft" in words(result)
    assert "2027. április 1-jén hatályos tartalmát" in words(result)
    assert "Ebből internet: 6 300 Ft" in words(contract(workspace, "--on", "2027-03-31"))
    assert contract(workspace, "--on", "2027-01-31", exit_code=1)["refused"] == 1


def test_one_changed_price_shows_in_the_annex_the_summary_and_a_draft_contract(tmp_path):
    workspace = with_trio(tmp_path)
    change(workspace, "plans", "phone = 1270 }\nterms", "phone = 1777 }\nterms")
    run(workspace, "build")
    folder, result = workspace.build / "proba", contract(workspace)
    for text in (pdf_words(folder / "aszf.pdf"), pdf_words(folder / "summaries/trio.pdf")):
        assert "1 777 Ft" in text
    assert "1 777 Ft" in words(result).partition("Egyedi előfizetői szerződés")[2]
    assert "TERVEZET" in words(result)
    assert [finding["rule"] for finding in result["findings"]] == ["draft-contract"]


@pytest.mark.parametrize(
    ("fields", "faulty"),
    [
        ({"marketing": ""}, "marketing"),
        ({"marketing": "talán"}, "marketing"),
        ({"plan": "alap", "term": 0, "directory": "", "itemised_bill": ""}, "itemised_bill"),
        ({"email": ""}, "email"),
        ({"email": "ors@posta..example"}, "email"),
        ({"mother_name": ""}, "mother_name"),
        ({"plan": "nincs"}, "plan"),
        ({"term": 6}, "term"),
        ({"term": 24}, "term"),
        ({"term": 24, "purchases": "teve"}, "term"),
        ({"term": 24, "purchases": "wifi", "long_term_requested": True}, "term"),
        ({"term": 24, "purchases": "teve", "long_term_requested": True}, None),
        ({"purchases": "vevo"}, "purchases"),
        ({"deviations": "nincs: szöveg"}, "deviations"),
        ({"birth_date": "2009-02-02"}, "birth_date"),
        ({"birth_date": "2009-02-01"}, None),
        ({"type": "kiskorú", "birth_date": "2010-01-01", **GUARDIAN}, None),
        (BUSINESS, "small_business"),
        (BUSINESS | {"small_business": True}, "deviation_consent"),
        (BUSINESS | {"small_business": True, "deviation_consent": False, "term": 24}, "term"),
        (BUSINESS | {"small_business": True, "deviation_consent": True, "term": 24}, None),
        (BUSINESS | {"small_business": False, "term": "24 hónap"}, None),
        ({"name": "Minta 漢"}, "The fonts cannot print"),
    ],
)
def test_what_is_refused(workspace, fields, faulty):
    result = contract(workspace, "--only", "pdf", exit_code=1 if faulty else 0, **fields)
    messages = [finding["message"] for finding in result["findings"]]
    assert [message[: len(faulty)] for message in messages] == ([faulty] if faulty else [])
    assert len(list(workspace.private.rglob("*.pdf"))) == (0 if faulty else 1)


def test_24_months_may_not_cost_more_a_month_than_12(tmp_path):
    workspace = with_trio(tmp_path)
    change(workspace, "plans", "amount = 2100, term = 24", "amount = 1050, term = 24")
    result = contract(workspace, exit_code=1, term=24, purchases="teve", long_term_requested=True)
    assert "higher than on a 12-month contract" in result["findings"][0]["message"]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_bad_row_does_not_stop_the_others(workspace, kind):
    people = [{"number": "A/1"}, {"number": "B", "directory": ""}, {"number": "A-1"}]
    people += [{"number": "a-1"}, {"number": "../../x"}]
    header = ["Szerződésszám" if key == "number" else key for key in PERSON]
    rows = [["Új előfizetők"], header, *(list((PERSON | one).values()) for one in people)]
    path = workspace.root / f"lista.{kind}"
    if kind == "csv":
        with path.open("w", encoding="cp1250", newline="") as file:
            csv.writer(file, delimiter=";").writerows(rows)
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    result = run_json(workspace, "contract", path, "--only", "pdf", exit_code=1)
    assert [one["number"] for one in result["contracts"]] == ["A/1", "A-1", "../../x"]
    assert len(list((workspace.private / "proba" / "contracts").glob("*.pdf"))) == 3
    faults = [(one["line"], one["message"].partition(":")[0]) for one in result["findings"]]
    assert faults == [(4, "directory"), (6, "number")]


MIXED = [
    {},
    {"name": "Másik Ede", "address": "1 Hosszú " + "utca " * 40, "marketing": "igen"},
    {"signed": "2027-01-31"},
    {"start": "2027-02-10"},
    {"start": "2027-03-10"},
    {"term": 0},
    {"plan": "alap", "term": 0},
    {"purchases": "wifi"},
    {"term": 24, "purchases": "teve", "long_term_requested": "igen"},
    {"deviations": "hiba-hatarido: 24 óra"},
    {"deviations": "hiba-hatarido: 48 óra"},
    {"type": "kiskorú", "birth_date": "2010-01-01", **GUARDIAN},
    {"type": "kiskorú", "birth_date": "2010-01-01", **GUARDIAN, "representative_name": "Más Éva"},
    BUSINESS | {"small_business": "nem"},
    {"service_address": "", "phone_number": ""},
    {"name": "Harmadik Pál"},
]
OWN_LINES = {
    "standard": "",
    "personal": "{{ order.name }}\n\n::: when order.marketing\n{{ order.address }}\n:::\n\n"
    "::: box\n::: slot particulars\n:::\n:::",
    "table": '::: table {caption="Adatok"}\n::: slot subscriber\n:::\n:::',
}


@pytest.mark.parametrize(
    ("wording", "options"),
    [
        ("standard", []),
        ("standard", ["--only", "pdf", "--on", "2027-04-01"]),
        ("personal", ["--only", "pdf"]),
        ("table", ["--only", "pdf"]),
    ],
)
def test_a_list_gives_each_subscriber_the_bytes_that_they_get_alone(
    workspace, monkeypatch, wording, options
):
    standard = (STARTER / "wording" / "contract.md").read_text(encoding="utf-8")
    own = workspace.source / "wording" / "contract.md"
    own.parent.mkdir(exist_ok=True)
    own.write_text(f"{standard}\n{OWN_LINES[wording]}\n", encoding="utf-8")
    people = [PERSON | one | {"number": f"M-{at}"} for at, one in enumerate(MIXED)]

    def made(rows):
        path = workspace.root / "lista.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
        contracts = run_json(workspace, "contract", path, *options)["contracts"]
        files = [Path(name) for one in contracts for name in one["files"]]
        return [hashlib.sha256(file.read_bytes()).hexdigest() for file in files]

    def fill_directly(self, _key, values, order, slots):
        return self._wording.fill({**values, "order": order}, slots)

    together = made(people)
    monkeypatch.setattr(SharedText, "fill", fill_directly)
    monkeypatch.setattr(flow, "has_cover", lambda document: True)  # It then shares nothing.
    monkeypatch.setattr(source, "_shared_writer", lambda settings: source._Writer(settings, 0))
    assert together == [digest for person in people for digest in made([person])]


def test_a_filtered_row_gets_no_contract(workspace):
    book = openpyxl.Workbook()
    book.active.append(list(PERSON))
    for number in "AB":
        book.active.append(list((PERSON | {"number": number}).values()))
    book.active.row_dimensions[2].hidden = True
    book.save(workspace.root / "lista.xlsx")
    result = run_json(workspace, "contract", workspace.root / "lista.xlsx", "--only", "pdf")
    assert [one["number"] for one in result["contracts"]] == ["B"]
    assert [(one["rule"], one["line"]) for one in result["findings"]] == [("hidden-row", 2)]


def test_json_is_read_like_toml(workspace):
    path = workspace.root / "elofizeto.json"
    path.write_text(json.dumps(PERSON | {"term": "x"}, indent=0), encoding="utf-16")
    assert run_json(workspace, "contract", path, exit_code=1)["findings"][0]["line"] == 5
    path.write_text(json.dumps(PERSON), encoding="utf-16")
    assert "Minta Őrs" in words(run_json(workspace, "contract", path))


@pytest.mark.parametrize("options", [[], ["--plan", "trio"]])
def test_a_blank_form(workspace, options):
    text = words(run_json(workspace, "--today", "2027-02-01", "contract", "--blank", *options))
    assert text.count("igen / nem") == 11
    assert "Anyja születési neve" in text
    assert ("Szerződés-összefoglaló" in text) == bool(options)
