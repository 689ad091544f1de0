"""Each shape of price in the comparison, the assessment and the notice."""

from dataclasses import replace
from datetime import date

import pytest

from builder.checks import check_provider
from builder.model import passages, plain
from builder.resolve import load_terms
from notify.assessment.adverse import adverse_facts
from notify.assessment.assess import assess
from notify.assessment.change_file import Statements
from notify.assessment.unprinted import unprinted_prices
from notify.assessment.variants import variants
from notify.diff import compare
from notify.notice.letter import write_notice
from tests.aszf.tariffs.shapes import PLANS, plans_file, with_shapes
from tests.workspaces import document_of, make_workspace, run_json


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return with_shapes(tmp_path_factory.mktemp("changes"))


def version(workspace, plans):
    plans_file(workspace).write_text(plans, encoding="utf-8")
    return replace(load_terms(workspace, "minta-kabel"), effective=date(2027, 6, 1))


def assessed(workspace, old, new, plans=PLANS):
    assert old in plans
    before = version(workspace, plans)
    comparison = compare(before, version(workspace, plans.replace(old, new, 1)))
    assert not list(unprinted_prices(comparison))
    return assess(comparison, Statements({}, workspace=workspace))


def told(workspace, assessment, variant):
    notice = write_notice(workspace, assessment.comparison, variant)
    return "\n".join(plain(content) for _holder, content in passages(notice.body))


WORSE = [
    ("monthly = 1905", "monthly = 2032", "film", "A „Film Plusz” havi díja 127 Ft-tal em"),
    ('["Minta Mozi"]', "[]", "film", "A Film Plusz csatornái közül kikerül: Minta Mozi."),
    (
        '[options.sport]\nname = "Sport Plusz"\nservice = "tv"\nmonthly = 2540\n',
        "",
        "sport",
        "A Sport Plusz kiegészítő szolgáltatás megszűnik.",
    ),
    ('amount = "7,62"', "amount = 9", "zold", "Fogadott hívás (forgalmi díj)"),
    ("amount = 2400", "amount = 2540", "torony-uzleti", "éves díja 110 Ft-tal emelkedik, nettó"),
    ("internet = 5250", "internet = 5460", "torony", "szerződésnél 210 Ft-tal emelkedik"),
    ("monthly_by_term.12 = { internet = 5250 }", "", "torony", "nél 1 050 Ft-tal emelkedik"),
    ("percent = 50", "percent = 40", "torony", "50% helyett 40% lesz (csökkenés: 10 százalékpont)"),
    ("from_month = 4", "from_month = 5", "torony", "első hónapjának sorszáma 4 helyett 5"),
    ('amount = "korlátlan"', 'amount = 500, unit = "GB"', "torony", "korlátlan helyett 500 GB"),
    ('period = "day"', 'period = "week"', "hang", "naponta helyett hetente"),
    ('"Mintaváros", "Példafalva"', '"Mintaváros"', "torony", "Példafalva helyett Mintaváros"),
    ("seconds = 60", "seconds = 120", "hang", "60 másodperc helyett 120 másodperc"),
]


@pytest.mark.parametrize(("old", "new", "whose", "words"), WORSE)
def test_what_gets_worse_is_told_to_its_subscribers_alone(workspace, old, new, whose, words):
    assessment = assessed(workspace, old, new)
    (variant,) = variants(assessment)
    assert (*variant.plans, *variant.options) == (whose,) and variant.may_terminate
    assert any(fact for one in assessment.amendments for fact in adverse_facts(one))
    assert words in told(workspace, assessment, variant)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[options.sport]", '[options.mese]\nname = "Mese"\nmonthly = 500\n\n[options.sport]'),
        ("monthly = 2540", "monthly = 2540\nclosed = true"),
        ("tv = 5080 }", "tv = 5080 }\nterms = [0, 12]\nmonthly_by_term.12 = { tv = 4445 }"),
        ('"Példafalva"]', '"Példafalva", "Próbahegy"]'),
        ("down_payment = 10000", "down_payment = 15000"),
        ("instalments = 22", "instalments = 12"),
        ("discount = 12700", "discount = 6350"),
        ('name = "TV Nagy"', 'name = "TV Nagy"\naudience = "business"'),
    ],
)
def test_what_touches_only_new_contracts(workspace, old, new):
    assert assessed(workspace, old, new).kind == "new-contracts"


@pytest.mark.parametrize(
    "addition",
    [
        "terms = [0, 12]\nmonthly_by_term.12.tv = 900\n",
        '[options.film]\nname = "Film"\nservice = "tv"\nmonthly = 500\n',
    ],
)
def test_the_first_of_its_kind_touches_only_new_contracts_too(workspace, addition):
    plans = '[plans.tv]\nname = "TV"\nmonthly.tv = 1000\n'
    assert assessed(workspace, plans, plans + addition, plans).kind == "new-contracts"


def test_a_price_for_a_length_that_subscribers_have_is_told(workspace):
    assessment = assessed(workspace, "tv = 3810 }", "tv = 3810 }\nmonthly_by_term.12.tv = 3175")
    (fee,) = assessment.comparison.fees
    assert (assessment.kind, fee.old, fee.new) == ("change", 3810, 3175)


def test_a_plans_own_rates_concern_it_alone(tmp_path):
    workspace = with_shapes(tmp_path)
    before = version(workspace, PLANS)
    rates = plans_file(workspace).parent / "tables" / "hang.csv"
    rates.write_text(rates.read_text("utf-8").replace("40;50,80", "50;63,50"), "utf-8")
    (variant,) = variants(assess(compare(before, version(workspace, PLANS))))
    assert variant.plans == ("hang",)


TV = '[plans.tv]\nname = "TV Alap"\nmonthly.tv = 3810\nterms = [0, 12]\n'
TABLE = "# Díjak\n\n::: table recurring_fees\n:::\n"
FILM = '[options.film]\nname = "Film Plusz"\nservice = "tv"\nmonthly = 1905\n'


def difference(old_text, old_plans, new_text, new_plans):
    return compare(
        *(
            document_of(text, {"providers/proba/plans.toml": plans})
            for text, plans in ((old_text, old_plans), (new_text, new_plans))
        )
    )


def test_to_make_an_add_on_of_a_monthly_fee_is_no_change_but_its_rise_is():
    fee = '[fees.mozi]\nname = "Film Plusz"\nservice = "tv"\nkind = "monthly"\namount = 1905\n'
    assert not difference(TABLE, TV + fee, TABLE, TV + FILM)
    assessment = assess(difference(TABLE, TV + fee, TABLE, TV + FILM.replace("1905", "2032")))
    assert [(one.old, one.new) for one in assessment.comparison.fees] == [(1905, 2032)]
    assert assessment.kind == "change" and variants(assessment)[0].options == ("film",)


def test_to_call_a_yearly_fee_yearly_is_no_change():
    fee = TV + '[fees.d]\nname = "Domain"\namount = 2400\n'
    old = fee + 'kind = "monthly"\nunit = "év"\n'
    for new in ('kind = "yearly"\n', 'kind = "yearly"\nunit = "év"\n'):
        assert not difference(TABLE, old, TABLE, fee + new)


@pytest.mark.parametrize("old_plans", ["", TV])
@pytest.mark.parametrize(
    ("typed", "parameter", "entered", "dearer"),
    [
        ("1 905 Ft", "options.film.monthly", FILM, ("1905", "2032")),
        (
            "3 175 Ft",
            "plans.tv.monthly_by_term.12",
            "monthly_by_term.12.tv = 3175\n",
            ("3175", "3302"),
        ),
        (
            "2 400 Ft",
            "fees.d",
            '[fees.d]\nname = "Domain"\namount = 2400\nkind = "yearly"\n',
            ("2400", "2540"),
        ),
        (
            "50%",
            "plans.tv.discounts.fel",
            'discounts.fel = { name = "Fél", service = "tv", percent = 50 }\n',
            ("50", "40"),
        ),
    ],
)
def test_to_enter_what_the_terms_print_is_no_change(old_plans, typed, parameter, entered, dearer):
    text = "# Díjak\n\nAz alapcsomagért {} jár.\n\nEhhez a tételhez ennyi tartozik: {}, mindig.\n"
    old = text.format("3 810 Ft", typed)
    new = text.format("{{ plans.tv.monthly }}", f"{{{{ {parameter} }}}}")
    assert not difference(old, old_plans, new, TV + entered)
    assessment = assess(difference(old, old_plans, new, TV + entered.replace(*dearer)))
    (datum,) = (*assessment.comparison.fees, *assessment.comparison.plans)
    assert (datum.old, datum.new) == tuple(map(int, dearer)) and assessment.kind == "change"


ANNEX = """\
# Díjak

## Televízió

| Csomag | Havi díj (bruttó) | Havi díj 12 hónapos hűséggel (bruttó) |
|---|--:|--:|
| TV Alap | 3 810 Ft | 3 175 Ft |

## Kiegészítő szolgáltatások

| Megnevezés | Havi díj (bruttó) |
|---|--:|
| Film Plusz | 1 905 Ft |
"""


def test_typed_tables_are_tied_to_add_ons_and_lengths(tmp_path):
    plans = TV + "monthly_by_term.12.tv = 3175\n" + FILM
    assert not difference(ANNEX, "", ANNEX, plans)
    dearer = ANNEX.replace("1 905", "2 032"), plans.replace("1905", "2032")
    (variant,) = variants(assess(difference(ANNEX, "", *dearer)))
    assert (variant.plans, variant.options) == ((), ("film",))
    stale = {"providers/proba/plans.toml": dearer[1].replace("3175", "3302")}
    findings = check_provider(make_workspace(tmp_path, ANNEX, stale), "proba")[1]
    assert [one.line for one in findings if one.rule == "two-prices"] == [7, 13]


def test_raising_follows_lengths_and_add_ons(tmp_path):
    workspace = with_shapes(tmp_path)
    for chosen in ("torony", "Film Plusz"):
        run_json(workspace, "prices", "raise", "--percent", "10", "--plan", chosen)
    expected = PLANS.replace("6300", "6930").replace("5250", "5775").replace("1905", "2096")
    assert plans_file(workspace).read_text(encoding="utf-8") == expected


@pytest.mark.parametrize("kind", ["monthly", "yearly"])
def test_a_new_recurring_fee_is_told_once(workspace, kind):
    fee = f'tarhely = {{ name = "Tárhely", amount = 5080, kind = "{kind}" }}\natiras ='
    assessment = assessed(workspace, "atiras =", fee)
    notice = told(workspace, assessment, variants(assessment)[0])
    assert "5 080 Ft" in notice and "nem szerepelt" not in notice
