"""Each shape of price, in the fee annex, the summary and the contract."""

import json
from datetime import date

import docx
import pytest
from pypdf import PdfReader

from builder.contracts.contract import last_day
from builder.contracts.offer import Offer
from builder.contracts.offer_values import offer_values
from builder.contracts.summary import Summaries
from builder.findings import Refusal
from builder.library.wording import load_phrases
from builder.model import Table, passages, plain, walk
from builder.model.stored import dump_document, load_document
from builder.resolve import load_terms
from builder.settings.load import load_prices
from builder.settings.prices import PriceList
from tests.aszf.tariffs.shapes import (
    PLANS,
    contract,
    contract_words,
    plans_file,
    release,
    with_shapes,
)
from tests.aszf.test_contract import BUSINESS
from tests.workspaces import edit, make_workspace, run_json


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return with_shapes(tmp_path_factory.mktemp("shapes"))


@pytest.fixture(scope="module")
def terms(workspace):
    return load_terms(workspace, "minta-kabel")


def test_every_shape_passes_the_checks_and_is_stored_whole(workspace, terms):
    assert run_json(workspace, "check")["findings"] == []
    assert load_document(dump_document(terms)).prices == terms.prices


@pytest.mark.parametrize(
    "row",
    [
        "Torony 100 | internet, 12 hónapos határozott idővel | 5 000 Ft | 5% | 5 250 Ft",
        "Domainfenntartás (Ft/év) | Torony 100 (üzleti) | 1 890 Ft | 27% | 2 400 Ft",
        "Film Plusz | minden televíziós díjcsomag | 1 500 Ft | 27% | 1 905 Ft",
        "Film Plusz | 1 | Minta Mozi",
        "Zöld szám bekapcsolása | Zöld szám | 20 000 Ft",
        "Torony 100 | Adatforgalom | korlátlan",
        "Hang Alap | Esti hívások | 30 perc naponta; a kereten felül az „Esti hívás” díja",
        "a 4. hónaptól a 6. hónap végéig | 12 hónapos határozott idő | 10% | 10%",
        "12 700 Ft; kezdőrészlet: 10 000 Ft; a fennmaradó összeg 22 havi részletben",
        "Torony 100 | Elérhető | Mintaváros, Példafalva",
        "Hang Alap | A hívások számlázási egysége | 60 másodperc",
        "Ausztria | 40 Ft | 50,80 Ft",
    ],
)
def test_the_annex(terms, row):
    tables = (block for block in walk(terms.body) if isinstance(block, Table))
    assert row in "\n".join(" | ".join(map(plain, r.cells)) for one in tables for r in one.rows)


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ("torony", "Szolgáltatás: helyhez kötött internet-hozzáférés"),
        ("torony", "12 hónapos határozott idővel a havi díj: 5 250 Ft"),
        ("torony", "(5 250 Ft) az első 3 hónapban 50%-kal (2 625 Ft-tal) kevesebb"),
        ("torony", "22 havi részlet, egyenként 1 854 Ft (az utolsó 1 866 Ft)"),
        # 12 × 1 050 + 3 × 2 625 + 3 × 525 + 12 700
        ("torony", "Ez 12 hónapos szerződésnél legfeljebb 34 750 Ft."),
        ("torony", "ingyenesen feloldja"),
        ("torony-uzleti", "Domainfenntartás: 2 400 Ft/év (egy hónapra vetítve 200 Ft)"),
        ("hang", "Esti hívások: 30 perc naponta; a kereten felül 3,81 Ft/perc"),
        ("hang", "Belföldi vezetékes hívás: 5,08 Ft/perc"),
        ("hang", "percenként 25,40 Ft-tól 27,94 Ft-ig"),
        ("hang", "számlázási egysége 60 másodperc"),
    ],
)
def test_the_summary(workspace, terms, plan, words):
    offer = Offer(terms.prices, plan, terms.prices.plans[plan])
    summary = Summaries(workspace, terms).of(offer, None)
    assert words in "\n".join(plain(content) for _holder, content in passages(summary.body))


def test_a_contract_with_an_add_on_stepped_discounts_and_instalments(workspace):
    text = contract_words(
        workspace, plan="torony", options=["Állandó IP-cím"], purchases="tablet", start="2027-02-10"
    )
    assert 3 * 2625 + 3 * 4725 + 6 * 5250 + 12 * 2100 + (63_500 - 12_700) == 129_550
    assert "129 550 Ft" in text
    assert "kedvezmény nélkül bruttó 6 300 Ft" in text
    assert "Táblagép (havi részlet) 1 854 Ft 21" in text
    assert "a határozott idő utolsó napja 2028. február 9." in text
    assert "legfeljebb 47 450 Ft" in text


def test_a_terms_lower_price_is_stated_as_a_discount_in_summary_and_contract(workspace):
    text = contract_words(workspace, plan="torony")
    assert "Havi díj kedvezmény nélkül: 6 300 Ft" in text
    assert text.count("12 hónapos határozott idővel a havi díj: 5 250 Ft") == 2
    assert text.count("(6 300 Ft) a határozott idő alatt és utána is 1 050 Ft-tal kevesebb") == 2
    assert "árkedvezmény" not in contract_words(workspace, plan="torony", term=0)


@pytest.mark.parametrize(
    ("discount", "keeps", "period"),
    [
        ({"term": 12}, True, "a határozott idő alatt és utána is"),
        ({"term": 12}, False, "az első 12 hónapban"),
        ({"term": 12, "months": 11}, True, "az első 11 hónapban"),
        ({"term": 12, "from_month": 7}, True, "7. hónaptól, a határozott idő után is"),
        ({"months": 12}, True, "hónapban (12 hónapos határozott idővel a lejárat után is)"),
    ],
)
def test_a_discount_that_outlasts_the_term_is_said_to(workspace, discount, keeps, period):
    discounts = {"h": {"name": "H", "service": "tv", "amount": 100} | discount}
    plan = {"name": "A", "monthly": {"tv": 900}, "terms": [0, 12], "discounts": discounts}
    prices = PriceList.model_validate({"plans": {"a": plan}})
    phrases = load_phrases("clauses", workspace, "minta-kabel")
    values = offer_values(Offer(prices, "a", prices.plans["a"]), phrases, keeps=keeps)
    assert values["offer"]["discounts"][0].parts["period"].endswith(period)


def test_a_contract_announces_and_counts_the_rise_of_its_terms_price(tmp_path):
    workspace = with_shapes(tmp_path)
    release(workspace, "2027-01-04", "2027-01-04")
    edit(plans_file(workspace), "internet = 5250", "internet = 5600")
    release(workspace, "2027-01-20", "2027-12-01")
    text = contract_words(workspace, plan="torony", signed="2027-02-01", start="2027-02-01")
    assert "12 hónapos határozott idővel: bruttó 5 250 Ft helyett 5 600 Ft" in text
    assert "(2027. december 1-jétől) 5 600 Ft 2 " in text


def test_equal_instalments_are_one_row():
    device = {"name": "R", "price": 24000, "down_payment": 6000, "instalments": 12}
    plan = {"name": "A", "monthly": {"tv": 0}, "devices": {"r": device}}
    prices = PriceList.model_validate({"plans": {"a": plan}})
    costs = Offer(prices, "a", prices.plans["a"], 12).costs()
    rows = [
        (one.each.net, one.each.gross, one.times) for one in costs if one.charge == "instalment"
    ]
    assert rows == [(1181, 1500, 12)]


def test_a_yearly_fee_counts_once_a_year(workspace):
    fields = BUSINESS | {"small_business": "nem"}
    text = contract_words(workspace, plan="torony-uzleti", **fields)
    assert "Domainfenntartás (éves díj) 2 400 Ft 1 " in text
    assert 12 * 12_600 + 25_400 + 2_400 == 179_000 and "179 000 Ft" in text


def test_a_released_yearly_fee_that_was_typed_as_monthly_counts_once_too():
    fee = {"name": "Domain", "amount": 2400, "kind": "monthly", "unit": "év", "required": True}
    plan = {"name": "A", "monthly": {"tv": 0}, "fees": {"a": fee}}
    prices = PriceList.model_validate({"plans": {"a": plan}})
    assert Offer(prices, "a", prices.plans["a"], 12).minimum_total().gross == 2400


def test_a_contract_prints_only_what_applies(workspace):
    text = contract_words(workspace, plan="tv", separate_information="nem", phone_number="")
    for absent in (
        "készülék árából",
        "szűrt internet",
        "Hívószám",
        "Film Plusz",
        "forgalmi díjak f",
    ):
        assert absent not in text
    assert "kifejezetten elfogadom. nem" in text
    assert "Zöld szám bekapcsolása" not in contract_words(workspace, plan="hang", term=0)
    assert "bekapcsolása: 25 400 Ft" in contract_words(
        workspace, plan="hang", term=0, options="zold"
    )


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"plan": "torony-uzleti"}, "for businesses only"),
        ({"plan": "torony", "options": ["film"]}, 'no single add-on "film"'),
    ],
)
def test_what_a_consumer_cannot_have(workspace, fields, words):
    assert words in contract(workspace, exit_code=1, **fields)["findings"][0]["message"]


@pytest.mark.parametrize(
    ("fields", "gaps"),
    [
        ({"plan": "tv"}, {"service_address"}),
        ({"plan": "hang", "term": 0}, {"service_address", "phone_number"}),
        ({"plan": "torony"}, {"service_address", "filtered_internet"}),
        ({"plan": "tv"}, {"id_document", "address_card"}),
        ({"plan": "tv", "separate_information": "nem"}, {"separate_information"}),
    ],
)
def test_what_is_missing_is_warned_of(workspace, fields, gaps):
    blank = {key: "" for key in gaps if key != "separate_information"}
    findings = contract(workspace, **fields | blank)["findings"]
    assert {
        one["message"].split(":")[0] for one in findings if one["rule"] == "contract-gap"
    } == gaps


def test_signatures_never_stand_alone(workspace):
    """Each longer deviation pushes them further down, over the end of a page."""
    pages = set()
    for lines in range(1, 62, 6):
        deviation = {"kotber": "Eltérés. " * 12 * lines}
        files = contract(workspace, plan="tv", deviations=deviation)["contracts"][0]["files"]
        reader = PdfReader(files[0])
        pages.add(len(reader.pages))
        last = reader.pages[-1].extract_text()
        assert "Kelt:" in last and "Panaszkezelés:" in last
    assert len(pages) > 1
    dated = next(one for one in docx.Document(files[1]).paragraphs if one.text.startswith("Kelt"))
    assert dated.paragraph_format.keep_with_next


@pytest.mark.parametrize(
    ("start", "months", "last"),
    [
        ("2027-02-01", 12, "2028-01-31"),
        ("2027-08-31", 6, "2028-02-29"),
        ("2028-02-29", 12, "2029-02-28"),
    ],
)
def test_the_last_day(start, months, last):
    assert last_day(date.fromisoformat(start), months) == date.fromisoformat(last)


def test_own_wording_that_would_misstate_a_plan_is_refused(tmp_path):
    workspace = with_shapes(tmp_path)
    wording = workspace.source / "wording" / "summary.md"
    wording.write_text("# Összefoglaló\n\nHavi díj: {{ plan.monthly }}\n", encoding="utf-8")
    terms = load_terms(workspace, "minta-kabel")
    summaries = Summaries(workspace, terms)
    assert summaries.of(Offer(terms.prices, "tv", terms.prices.plans["tv"]), None).body
    with pytest.raises(Refusal, match=r"fee\.yearly"):
        summaries.of(
            Offer(terms.prices, "torony-uzleti", terms.prices.plans["torony-uzleti"]), None
        )


def test_a_contract_points_to_a_providers_own_clauses_or_asks_for_them(tmp_path):
    headings = ("A hibabejelentő elérhetősége", "A hibabejelentések kezelése", "Panaszok", "Díjak")
    clauses = "".join(f"# {heading}\n\nSzöveg.\n\n" for heading in headings)
    clauses += "# Vegyes szabályok {#kotber}\n\nSzöveg.\n"
    plans = '[plans.tv]\nname = "TV"\nmonthly.tv = 1000\nterms = [0, 12]\n'
    workspace = make_workspace(tmp_path, clauses, {"providers/proba/plans.toml": plans})
    own = workspace.provider_folder("proba")
    (workspace.source / "clauses").rename(own / "clauses")
    edit(own / "provider.toml", "[services]", "[document]\nlibrary = false\n\n[services]")
    text = contract_words(workspace, plan="tv")
    assert "A hiba bejelentése: 2. (A hibabejelentések kezelése)" in text
    assert "Panaszkezelés: 3. (Panaszok)" in text and "kötbér: 5. pont" in text
    asked = json.dumps(contract(workspace, plan="tv")["findings"])
    assert "jogvitak, egyoldalu-modositas, elofizetoi-felmondas, adatkezelesi-tajekoztato." in asked


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", 'currency = "EUR"', "other currencies are not supported"),
        ("tv = 3810", 'tv = "9,90 €"', "other currencies are not supported"),
        ("monthly = 1905", 'monthly = "5 EUR"', "other currencies are not supported"),
        ("monthly = { phone = 0 }", "prepaid = true", "Prepaid plans are not supported"),
        ("percent = 50,", "percent = 50, amount = 1,", "either `amount` or `percent`"),
        ("percent = 50,", "percent = 0.5,", "not a percentage"),
        ("from_month = 4", "from_month = 13", "`from_month` must be"),
        ("by_term.12 = { internet", "by_term.12 = { tv", "each service"),
        ("by_term.12", "by_term.ev", "a number of months"),
        ("instalments = 22", "", '"down_payment" needs "instalments"'),
        ("discount = 12700", "discount = 60000", "exceed its `price`"),
        ('beyond = "esti"', 'beyond = "este"', 'no usage fee "este"'),
        ('amount = 30, unit = "perc",', "amount = 30,", '"unit" is missing'),
        ('channels = ["Minta Mozi"]', "channels = 60", 'Write it like ["name", "…"].'),
        ("terms = [0, 12]", "terms = 12", "Write it like [1, 2]."),
        ("[options.sport]", "[options.tv]", "of a plan and of an add-on"),
        ("monthly = 1905", 'monthly = 1905\nplans = ["hang"]', "a service that the plan"),
    ],
)
def test_what_plans_toml_refuses(tmp_path, old, new, words):
    assert old in PLANS
    files = {"providers/proba/plans.toml": PLANS.replace(old, new, 1)}
    with pytest.raises(Refusal) as refused:
        load_prices(make_workspace(tmp_path, files=files), "proba")
    assert words in refused.value.findings[0].message
