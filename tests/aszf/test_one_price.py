"""A price has one home: what adopting, entering and raising it does to every document."""

import io
import random
import re
import shutil
from dataclasses import replace
from decimal import Decimal

import pytest
from pypdf import PdfReader

import aszf
from archive.store import Archive
from aszf.workflows.change import assess_since
from aszf.workflows.contract.terms import ContractBases
from builder.contracts.offer import Offer
from builder.hungarian.numbers import format_money
from builder.render import render
from builder.render.look import load_look
from builder.resolve import load_terms
from builder.workspace import STARTER
from notify.assessment.variants import variants
from notify.notice.letter import write_notice
from tests.releases import BASELINE, EFFECTIVE, FILES, PLANS, change, notices_of, store, words_of
from tests.workspaces import CORPUS, PROVIDER, edit, make_workspace, needs_corpus, run, run_json

TERMS = """\
# Általános rész

A Szolgáltató internet-hozzáférést nyújt. A kiszállás díja bruttó 5000 Ft.

# Díjak

## Egyéni internet díjcsomagok

| Csomag | Belépési díj (Bruttó) | Havi díj (Nettó) | Havi díj (Bruttó) |
|---|--:|--:|--:|
| Pipacs 30 | 12 700 Ft | 5 669 Ft | 5 953 Ft |
| Pipacs 100 | 12 700 Ft | 8 000 Ft | 8 400 Ft |

## Üzleti internet díjcsomagok

| Csomag | Pipacs 30 | Kalász 500 |
|---|--:|--:|
| Havi díj (Nettó) | 11 000 Ft | 21 000 Ft |
| Havi díj (Bruttó) | 11 550 Ft | 22 050 Ft |
| Hibajavítás | 24 óra | 12 óra |

## Kalász 500 díjcsomag

| Irány | Percdíj |
|---|--:|
| Belföld | 12 Ft |

# Minőség

| Díjcsomag | Pipacs 30 | Pipacs 100 |
|---|---|---|
| Maximális letöltési sebesség (Mbit/s) | 30 | 100 |
| Maximális feltöltési sebesség (Mbit/s) | 3 | 30 |
"""
ENTERED = """\
[plans.p100]
name = "Pipacs 100"
monthly = { internet = 8400 }
"""
TEXT = "providers/proba/clauses/10-szoveg.md"


def imported(root):
    workspace = make_workspace(root, files={TEXT: TERMS})
    store(workspace, BASELINE)
    return workspace


def adopted(root):
    workspace = imported(root)
    run(workspace, "prices", "adopt")
    return workspace


def from_the_library(root):
    shutil.copytree(STARTER, root / "aszf_source", ignore=shutil.ignore_patterns("providers"))
    workspace = make_workspace(
        root, "", {FILES["provider"]: PROVIDER + "tv = true\n", FILES["plans"]: PLANS}
    )
    store(workspace, BASELINE)
    return workspace


def assessment_of(workspace):
    terms = replace(load_terms(workspace, "proba"), effective=EFFECTIVE)
    return assess_since(workspace, Archive(workspace, "proba").latest(), terms)


def told(workspace):
    assessment = assessment_of(workspace)
    names = assessment.comparison.new.prices.plans
    return {
        (names[plan].name, names[plan].audience)
        for one in variants(assessment)
        for plan in one.plans
    }


def refusals(workspace):
    arguments = ("--today", BASELINE, "release", "--effective", EFFECTIVE, "--dry-run")
    found = run_json(workspace, *arguments, exit_code=1)["findings"]
    return [one["rule"] for one in found if one["severity"] == "error"]


def enter(workspace, plans):
    (workspace.source / FILES["plans"]).write_text(plans, encoding="utf-8")


def test_adopting_is_no_change_and_gives_the_version_in_force_its_plans(tmp_path):
    workspace = adopted(tmp_path)
    assert refusals(workspace) == ["no-change"]
    run(workspace, "prices", "raise", "--percent", "10")
    plans = ContractBases(workspace, "proba").on(BASELINE).terms.prices
    totals = sorted(plans.monthly_prices(plan)["internet"].gross for plan in plans.plans.values())
    assert totals == [5953, 8400, 11550, 22050]


def test_entering_a_printed_plan_or_its_net_side_is_no_change(tmp_path):
    workspace = imported(tmp_path)
    enter(
        workspace,
        ENTERED.replace("100", "30").replace("8400", "5953") + "audience = 'residential'\n",
    )
    assert refusals(workspace) == ["no-change"]
    store(workspace, BASELINE.replace(day=2))
    change(workspace, "plans", "5953", "{ net = 5669, gross = 5953 }")
    assert refusals(workspace) == ["no-change"]


def test_a_printed_net_side_that_moves_is_not_put_down_to_vat(tmp_path):
    workspace = from_the_library(tmp_path)
    change(workspace, "plans", "5250", "{ net = '4 999,50', gross = 5250 }")
    notice = notices_of(workspace, assessment_of(workspace))["alap"]
    assert "nettó 5 000 Ft helyett nettó 4 999,50 Ft szerepel" in notice
    assert "áfa" not in notice


@pytest.mark.parametrize(("amount", "rule"), [(5000, "no-change"), (6000, None)])
def test_a_typed_amount_becomes_a_parameter(tmp_path, amount, rule):
    workspace = imported(tmp_path)
    enter(workspace, f"[fees.ki]\nname = 'Kiszállás'\namount = {amount}\n")
    edit(workspace.source / TEXT, "5000 Ft", "{{ fees.ki }}")
    if rule:
        assert refusals(workspace) == [rule]
    else:
        (fee,) = assessment_of(workspace).comparison.fees
        assert (fee.name, fee.old, fee.new) == ("fees.ki", 5000, 6000)


def test_a_price_typed_twice_is_one_change_for_one_plan(tmp_path):
    workspace = imported(tmp_path)
    enter(workspace, ENTERED.replace("8400", "8820"))
    assert set(refusals(workspace)) == {"two-prices"}
    edit(workspace.source / TEXT, "8 000 Ft | 8 400 Ft", "8 400 Ft | 8 820 Ft")
    (amendment,) = assessment_of(workspace).amendments
    assert (amendment.plans, [(fee.old, fee.new) for fee in amendment.fees]) == (
        ("p100",),
        [(8400, 8820)],
    )


def test_a_changed_price_that_the_terms_do_not_print_stops_the_release(tmp_path):
    workspace = make_workspace(tmp_path, files={FILES["plans"]: ENTERED})
    store(workspace, BASELINE)
    change(workspace, "plans", "8400", "8820")
    assert refusals(workspace) == ["unprinted-price"]


@pytest.mark.parametrize(
    ("file", "old", "new", "plans"),
    [
        (TEXT, "| 12 óra", "| 48 óra", {("Kalász 500", "business")}),
        (TEXT, "| 12 Ft", "| 15 Ft", {("Kalász 500", "business")}),
        (FILES["plans"], "maximum = 100", "maximum = 90", {("Pipacs 100", "residential")}),
        (
            FILES["plans"],
            "maximum = 30 ",
            "maximum = 25 ",
            {("Pipacs 30", "residential"), ("Pipacs 30", "business")},
        ),
    ],
    ids=["a cell of its column", "a rate under its heading", "a speed", "a shared speed"],
)
def test_a_cell_concerns_the_plans_whose_it_is(tmp_path, file, old, new, plans):
    workspace = adopted(tmp_path)
    edit(workspace.source / file, old, new)
    assert told(workspace) == plans


def test_a_sentence_for_everybody_still_concerns_everybody(tmp_path):
    workspace = adopted(tmp_path)
    edit(workspace.source / TEXT, "5000 Ft", "6000 Ft")
    assert len(told(workspace)) == 4


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("provider", [adopted, from_the_library])
def test_every_document_states_one_price_and_only_those_concerned_are_told(
    tmp_path, provider, seed
):
    chance, workspace = random.Random(seed), provider(tmp_path)
    if seed % 2:
        store(workspace, BASELINE.replace(day=2))

    def totals():
        return {
            one["id"]: Decimal(one["gross"])
            for one in run_json(workspace, "prices", "list")["plans"]
        }

    before = totals()
    raised = chance.sample(sorted(before), chance.randint(1, len(before) - 1))
    for plan in raised:
        run(workspace, "prices", "raise", "--plan", plan, "--percent", chance.randint(3, 30))
    after, assessment = totals(), assessment_of(workspace)
    found = {plan: one for one in variants(assessment) for plan in one.plans}
    assert sorted(found) == sorted(raised)
    assert all(one.may_terminate for one in found.values())
    notices = notices_of(workspace, assessment)
    for plan in raised:
        # A business plan's notice has the gross amounts in its table only.
        old, new = (re.escape(f"bruttó {format_money(side[plan])}") for side in (before, after))
        assert re.search(rf"{old}( helyett |\)\n.*\(){new}", notices[plan])
        others = (
            format_money(after[other])
            for other in after
            if after[other] not in (before[plan], after[plan])
        )
        assert not [price for price in others if f"bruttó {price}" in notices[plan]]

    store(workspace, EFFECTIVE)
    bases = ContractBases(workspace, "proba")
    for day, prices in ((BASELINE, before), (EFFECTIVE, after)):
        basis = bases.on(day)
        for plan, price in prices.items():
            offer = Offer(basis.terms.prices, plan, basis.terms.prices.plans[plan], 12, day)
            contract = basis.contracts.blank(offer, bases.circumstances(basis, plan, EFFECTIVE))
            for document in (basis.terms, basis.contracts.summaries.of(offer, day), contract):
                assert format_money(price) in words_of(document)


@needs_corpus
def test_the_yearly_rise_on_the_reference_document(tmp_path):
    aszf.import_document(tmp_path, "proba", file=CORPUS / "zalaszam-2021.md")
    workspace = aszf.Workspace.open(tmp_path)
    store(workspace, BASELINE)
    run(workspace, "prices", "adopt")
    assert not assessment_of(workspace).comparison
    plans = run_json(workspace, "prices", "list")["plans"]
    assert len(plans) >= 90
    (plan,) = (
        one["id"]
        for one in plans
        if (one["name"], one["audience"]) == ("ZiPnet 30M", "residential")
    )
    run(workspace, "prices", "raise", "--percent", "4.2", "--round", "10")
    assessment = assessment_of(workspace)
    (variant,) = (one for one in variants(assessment) if plan in one.plans)
    notice = write_notice(workspace, assessment.comparison, variant)
    words = words_of(notice)
    assert "247 Ft-tal emelkedik, bruttó 5 953 Ft helyett bruttó 6 200 Ft lesz" in words
    assert set(re.findall(r"(?:ZiPnet|ZiPAir|ADSL) [\w/,]+", words)) == {"ZiPnet 30M"}
    pdf = render(notice, load_look(workspace, notice.provider), "pdf")
    assert len(PdfReader(io.BytesIO(pdf)).pages) <= 2
