"""Amounts, plan facts, parameters, audiences and the cover."""

import io
import unicodedata
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from PIL import Image

from builder.model import EVERYONE, Clause, Money, Paragraph, Scope, text
from builder.model.stored import dump_document, load_document
from notify.assessment.amendments import group_into_amendments
from notify.diff import compare
from tests.workspaces import PROVIDER, document_of

PLANS = """\
[plans.alap]
name = "Alap"
monthly = { internet = 5250 }
terms = [0, 12]
download = { minimum = 50, normal = 80, maximum = 100, advertised = 100 }
discounts.huseg = { name = "Hűség", amount = 1050, service = "internet", months = 6 }
devices.router = { name = "Router", monthly = 254 }

[plans.duo]
name = "Duó"
monthly = { internet = 6300, phone = 1270 }
allowances.perc = { name = "Percek", service = "phone", amount = 100, unit = "perc" }
channels = ["Egy", "Kettő"]

[fees.kiszallas]
name = "Kiszállás"
amount = 6350
"""
TABLES = "monthly_fees closed_plans one_off_fees discounts devices allowances speeds channels"
PRICED = "# Díjak {#dijak}\nA kiszállás díja {{ fees.kiszallas }}.\n\n" + "".join(
    f"::: table {name}\n:::\n\n" for name in TABLES.split()
)


def repriced(old, new, clauses=PRICED):
    assert old in PLANS
    sides = (PLANS, PLANS.replace(old, new, 1))
    return compare(*(document_of(clauses, {"providers/proba/plans.toml": side}) for side in sides))


def reworded(source, old, new, files=None):
    assert old in source
    return compare(document_of(source, files), document_of(source.replace(old, new), files))


def resettled(source, old, new):
    sides = (PROVIDER + old, PROVIDER + new)
    return compare(*(document_of(source, {"providers/proba/provider.toml": s}) for s in sides))


def test_a_bundles_price_is_reported_once_for_its_service():
    comparison = repriced("phone = 1270", "phone = 2540")
    (fee,) = comparison.fees
    assert (fee.kind, fee.plan, fee.plan_name, fee.service) == ("plan", "duo", "Duó", "phone")
    assert (fee.old, fee.new, fee.difference) == (1270, 2540, 1270)
    assert (fee.old_net, fee.new_net, fee.net_difference) == (1000, 2000, 1000)
    # The service's row and the total's.
    assert fee.changes == tuple(change.key for change in comparison.changes)
    assert [change.scope for change in comparison.changes] == [Scope(plans=("duo",))] * 2
    assert fee.citation == "1."


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("amount = 6350", "amount = 7620", ("one_off", "Kiszállás", 6350, 7620)),
        ("amount = 1050", "amount = 525", ("discount", "Hűség", 1050, 525)),
        ("monthly = 254", "monthly = 508", ("device_rent", "Router", 254, 508)),
        ("monthly = 254", "monthly = 254, price = 9000", ("device_price", "Router", None, 9000)),
        (", phone = 1270 }", ", phone = 1270, tv = 10 }", ("plan", "Duó", None, 10)),
        (
            "terms = [0, 12]",
            'terms = [0, 12]\nfees.kiszallas = { name = "Kiszállás", amount = 100 }',
            ("one_off", "Kiszállás", 6350, 100),
        ),
    ],
)
def test_each_kind_of_amount_is_reported_once(old, new, expected):
    assert [(f.kind, f.label, f.old, f.new) for f in repriced(old, new).fees] == [expected]


def test_a_vat_rate_is_a_change_and_so_are_the_prices_that_follow():
    fees = repriced("[plans.alap]", "[vat]\nphone = 5\ntv = 5\n[plans.alap]").fees
    assert [(fee.kind, fee.service, fee.difference, fee.net_difference) for fee in fees] == [
        ("plan", "phone", 0, 210),
        ("vat", "phone", -22, None),
    ]


def test_a_price_that_the_terms_do_not_print_still_counts():
    comparison = repriced("5250", "6300", "# Cím\nSzöveg.\n")
    assert comparison
    assert not comparison.changes
    assert [(fee.difference, fee.changes) for fee in comparison.fees] == [(1050, ())]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("normal = 80", "normal = 60", ("download", "normal", 80, 60)),
        ("amount = 100", "amount = 50", ("allowance", "amount", 100, 50)),
        ('["Egy", "Kettő"]', '["Egy"]', ("channels", "", ("Egy", "Kettő"), ("Egy",))),
        ("[0, 12]", "[12]", ("terms", "", (0, 12), (12,))),
        ("months = 6", "months = 3", ("discount", "months", 6, 3)),
        ('name = "Alap"', 'name = "Alap"\nclosed = true', ("closed", "", False, True)),
        ('name = "Alap"', 'name = "Kezdő"', ("name", "", "Alap", "Kezdő")),
        ("[fees", '[plans.uj]\nname = "Új"\nmonthly.internet = 1\n[fees', ("plan", "", None, "Új")),
    ],
)
def test_other_facts_of_a_plan(old, new, expected):
    comparison = repriced(old, new)
    assert [(c.fact, c.detail, c.old, c.new) for c in comparison.plans] == [expected]
    assert comparison.plans[0].scope == Scope(plans=(comparison.plans[0].plan,))
    assert not comparison.fees


def test_a_device_that_is_no_longer_lent_is_a_fact_and_no_amount():
    router = "devices.router"
    comparison = repriced(router, f'devices.modem = {{ name = "Modem" }}\n{router}')
    comparison = compare(comparison.new, comparison.old)
    assert [(c.fact, c.old, c.new) for c in comparison.plans] == [("device", "Modem", None)]
    assert not comparison.fees


def test_a_plans_id_alone_is_no_change():
    assert not repriced("[plans.alap]", "[plans.kezdo]")


@pytest.mark.parametrize(
    ("header", "old", "new", "expected"),
    [
        ("Havi díj (Nettó)", "19 000 Ft", "20 000 Ft", [(19000, 20000, "net")]),
        ("Bruttó", "3.990,-", "4.490,-", [(3990, 4490, "gross")]),
        ("Percdíj", "12,5", "12,70", [(Decimal("12.5"), Decimal("12.7"), "")]),
        ("Egyéb", "100 Ft + áfa", "120 Ft + áfa", [(100, 120, "net")]),
        ("Egyéb", "díjmentes", "600 Ft/hó", [(0, 600, "")]),
        ("Egyéb", "1-500 Ft", "1-600 Ft", [(500, 600, "")]),
        (
            "Ár",
            "100 Ft (bruttó 127 Ft)",
            "200 Ft (bruttó 254 Ft)",
            [(100, 200, ""), (127, 254, "gross")],
        ),
        ("Ár", "", "100 Ft", [(None, 100, "")]),
        ("Ár", "3990 Ft", "3 990 Ft", []),
        ("Előhívó", "43", "44", []),
        ("Díjzóna", "1", "2", []),
        ("Sebesség", "100 Mbit/s", "50 Mbit/s", []),
    ],
)
def test_money_cells_of_a_typed_table(header, old, new, expected):
    source = f"# Díjak\n## Havi\n| Csomag | {header} |\n|---|---|\n| Alap | CELL |\n"
    comparison = compare(*(document_of(source.replace("CELL", cell)) for cell in (old, new)))
    assert [(fee.old, fee.new, fee.basis) for fee in comparison.fees] == expected
    for fee in comparison.fees:
        assert (fee.source, fee.label, fee.column) == ("table", "Alap", header)
        assert [heading.text for heading in fee.headings] == ["Díjak", "Havi"]
    (change,) = comparison.changes
    assert [(cell.old, cell.new) for cell in change.row.cells if cell.changed] == [(old, new)]


def test_a_spreadsheets_rows_are_matched_by_their_key():
    source = '# Díjak\n::: table rates {key="Kód" services="phone"}\n:::\n'
    sheets = ("Irány;Kód;Díj\nBécs;43;20\nRóma;39;30\n", "Irány;Kód;Díj\nRóma;39;30\nWien;43;25\n")
    comparison = compare(*(document_of(source, {"tables/rates.csv": sheet}) for sheet in sheets))
    assert [(c.kind, c.scope) for c in comparison.changes] == [("modified", Scope(("phone",)))]
    assert [(fee.label, fee.difference) for fee in comparison.fees] == [("Wien", 5)]
    assert not comparison.parameters


def test_an_amount_in_running_text():
    source = "# Díjak\nA cím állandó. Fix IP-cím: 4 000 Ft/hó, pótkártya: 900 Ft.\n"
    (fee,) = reworded(source, "4 000", "4 500").fees
    assert (fee.source, fee.label, fee.difference, fee.unit) == ("text", "Fix IP-cím", 500, "hó")


def test_amounts_in_unrelated_sentences_are_not_a_rise():
    source = "# Díjak\nA kiszállás díja 4 000 Ft.\n"
    comparison = reworded(source, "A kiszállás díja 4 000 Ft", "Kötbérként 300 Ft jár naponta")
    assert [(fee.old, fee.new, fee.reworded) for fee in comparison.fees] == [(4000, 300, True)]
    assert [amendment.fees for amendment in group_into_amendments(comparison)] == [()]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("A kiszállás díja 400 Ft.", "Helyszíni munkáért 450 Ft-ot kell fizetni.", [(400, 450)]),
        ("A kiszállás díja 400 Ft.", "Helyszíni munkáért 400 Ft-ot kell fizetni.", []),
        ("A kiszállás díja 400 Ft.", "A kiszállás díjmentes.", [(400, None)]),
        ("A kiszállás díjmentes.", "A kiszállás díja 400 Ft.", [(None, 400)]),
        ("A díj 400 Ft.", "A díj 450 Ft vagy 500 Ft.", [(400, 450), (None, 500)]),
        ("Átírás: 100 Ft. Áthelyezés: 200 Ft.", "Áthelyezés: 200 Ft. Átírás: 100 Ft.", []),
        (
            "Átírás: 100 Ft. Áthelyezés: 200 Ft.",
            "Az áthelyezés 250 Ft, ha kérik. Az átírás 100 Ft, ha nem kérik.",
            [(200, 250)],
        ),
        ("Díj.[^a]\n\n[^a]: Legalább 100 Ft.", "Díj.[^a]\n\n[^a]: Legalább 120 Ft.", [(100, 120)]),
        ("| 100 Ft-ig |\n|---|\n| igen |", "| 120 Ft-ig |\n|---|\n| igen |", [(100, 120)]),
        ("| Név | Díj |\n|---|---|\n| Átírás | 100 Ft |", "Az átírás ára 120 Ft.", [(100, 120)]),
        ("## Kiszállás\nDíja 100 Ft.", "## Helyszíni munka\nEzért 120 Ft jár.", [(100, 120)]),
        ("## Egy\nMarad.", "## Egy\nMarad.\n## Új\nDíja 120 Ft.", []),
        (
            "## Egy\nMarad.\n\nAz átírás díja 100 Ft.\n## Kettő\nEz is.",
            "## Egy\nMarad.\n## Kettő\nEz is.\n\nAz átírás díja 100 Ft.",
            [],
        ),
    ],
)
def test_a_changed_amount_is_listed_whatever_happened_around_it(old, new, expected):
    comparison = compare(*(document_of(f"# Díjak\n{side}\n") for side in (old, new)))
    assert [(fee.old, fee.new) for fee in comparison.fees] == expected


def test_a_parameter_is_named_once_with_every_clause_that_shows_it():
    source = (
        "# A {#a}\nNapi {{ terms.kotber }}.\n# B {#b}\n# C {#c}\nLegalább {{ terms.kotber }}.\n"
    )
    comparison = resettled(source, '[terms]\nkotber = "500 Ft"', '[terms]\nkotber = "300 Ft"')
    (parameter,) = comparison.parameters
    assert (parameter.name, parameter.old, parameter.new) == (
        "terms.kotber",
        Money(500),
        Money(300),
    )
    assert (parameter.clauses, parameter.citations) == (("a", "c"), ("1.", "3."))
    assert [(fee.difference, fee.changes) for fee in comparison.fees] == [(-200, ("a", "c"))]


def test_a_value_that_becomes_a_parameter_is_no_change():
    files = {"providers/proba/provider.toml": PROVIDER + "[terms]\nhours = 72"}
    assert not reworded("# A\nLegfeljebb 72 óra.\n", "72", "{{ terms.hours }}", files)


def test_a_change_concerns_the_audience_of_the_paragraph_that_changed():
    source = "# A\nMindenkinek szól.\n\n::: when services.phone\nA hívás díjköteles.\n:::\n"
    assert reworded(source, "díjköteles", "ingyenes").changes[0].scope == Scope(("phone",))
    assert reworded(source, "szól", "ír").changes[0].scope == EVERYONE


def test_a_change_concerns_the_audiences_of_both_versions():
    source = '# A {#a services="phone"}\nRégi szöveg.\n'
    (change,) = reworded(source, 'phone"}\nRégi', 'internet"}\nÚj').changes
    assert change.scope == Scope(("internet", "phone"))


def test_the_cover_counts_and_unpublished_settings_do_not():
    unpublished = '[terms]\nunused = 1\n[branding]\ncolour = "#003300"\n'
    assert not resettled("# A\n", "", unpublished)
    (change,) = resettled("# A\n", "", '[document]\nsubtitle = "Lakossági"').changes
    assert (change.subject, change.id, change.new_text) == ("cover", "cover.subtitle", "Lakossági")


def test_a_stored_release_equals_its_sources():
    draft = document_of(PRICED, {"providers/proba/plans.toml": PLANS})
    released = replace(draft, effective=date(2027, 1, 1), draft=False)
    assert not compare(load_document(dump_document(released)), draft)


def test_unicode_form_and_invisible_characters_are_no_change():
    def document(words):
        body = (Clause("a", "section", "1.", text(words), (Paragraph(text(words)),)),)
        return replace(document_of("# A\n"), body=body)

    other = unicodedata.normalize("NFD", "Elő\u00adfizetői\u00a0díj\u200b")
    assert not compare(document("Előfizetői díj"), document(other))


def test_another_picture_under_the_same_name_counts():
    def document(colour):
        picture = io.BytesIO()
        Image.new("RGB", (4, 4), colour).save(picture, "PNG")
        return document_of("# A\n![Térkép](t.png)\n", {"clauses/t.png": picture.getvalue()})

    (change,) = compare(document("red"), document("blue")).changes
    assert change.kind == "modified"
    assert change.old_text != change.new_text
    assert not compare(document("red"), document("red"))
