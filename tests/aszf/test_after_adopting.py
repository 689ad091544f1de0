"""Changes that follow `prices adopt` before any release has archived the plans."""

import re

import pytest

from aszf.workflows.contract.terms import ContractBases
from tests.aszf.test_one_price import (
    ENTERED,
    TERMS,
    TEXT,
    adopted,
    assessment_of,
    enter,
    refusals,
    told,
)
from tests.releases import BASELINE, FILES, notices_of, store
from tests.workspaces import edit, make_workspace, run


def without(workspace, file, pattern):
    path = workspace.source / file
    path.write_text(re.sub(pattern, "", path.read_text(encoding="utf-8")), encoding="utf-8")


def test_a_plan_that_is_removed_straight_after_adopting_needs_its_successor(tmp_path):
    workspace = adopted(tmp_path)
    without(workspace, TEXT, r"(?m)^\| \{\{ plans.pipacs-100.name.*\n")
    without(workspace, TEXT, r" \{\{ plans.pipacs-100.[^|]*\|")
    edit(workspace.source / TEXT, "|---|---|---|", "|---|---|")
    assert refusals(workspace)[0] == "unprinted-price"
    without(workspace, FILES["plans"], r"(?ms)^\[plans.pipacs-100[].].*?(?=^\[|\Z)")
    assert refusals(workspace) == ["plan-removed"]
    run(workspace, "change")
    edit(next(workspace.source.rglob("after-*.toml")), 'successor = ""', 'successor = "kalasz-500"')
    notices = notices_of(workspace, assessment_of(workspace))
    assert set(notices) == {"general", "pipacs-100"}
    assert "bruttó 8 400 Ft helyett bruttó 22 050 Ft" in notices["pipacs-100"]


def test_a_promotion_straight_after_adopting_is_not_taken_for_an_old_one(tmp_path):
    workspace = adopted(tmp_path)
    path = workspace.source / FILES["plans"]
    promotion = (
        "[plans.pipacs-100.discounts.a]\nname = 'Akció'\nservice = 'internet'\namount = 777\n"
    )
    path.write_text(path.read_text(encoding="utf-8") + promotion, encoding="utf-8")
    assert refusals(workspace) == ["unprinted-price"]
    assert (
        not ContractBases(workspace, "proba")
        .on(BASELINE)
        .terms.prices.plans["pipacs-100"]
        .discounts
    )


def test_a_plan_with_only_call_rates_is_entered_by_its_heading(tmp_path):
    rates = "\n# Csengő díjcsomag\n\n| Irány | Percdíj |\n|-|-|\n| Belföld | 7 Ft |\n"
    workspace = make_workspace(tmp_path, files={TEXT: TERMS + rates})
    store(workspace, BASELINE)
    enter(workspace, ENTERED + "[plans.csengo]\nname = 'Csengő'\nmonthly = { phone = 0 }\n")
    assert refusals(workspace) == ["no-change"]
    edit(workspace.source / TEXT, "| 7 Ft", "| 9 Ft")
    assert told(workspace) == {("Csengő", "both")}


def test_an_entry_can_say_whom_a_typed_fee_concerns(tmp_path):
    workspace = adopted(tmp_path)
    edit(workspace.source / TEXT, "5000 Ft", "6000 Ft")
    run(workspace, "change")
    edit(next(workspace.source.rglob("after-*.toml")), 'claim = ""', 'plans = ["pipacs-100"]')
    assert told(workspace) == {("Pipacs 100", "residential")}
    assert [one.rule for one in assessment_of(workspace).findings] == ["audience"]


@pytest.mark.parametrize(
    "more",
    [
        "[plans.pipacs-100.fees.ev]\nname = 'Éves díj'\namount = 5000\nkind = 'yearly'",
        "[plans.pipacs-100.devices.r]\nname = 'Router'\nprice = 12700",
        "[plans.pipacs-100.discounts.f]\nname = 'Fél ár'\nservice = 'internet'\npercent = 50",
    ],
    ids=["a fee", "a device", "a share"],
)
def test_a_price_that_the_version_in_force_does_not_print_stays_out_of_contracts(tmp_path, more):
    workspace = adopted(tmp_path)
    before = ContractBases(workspace, "proba").on(BASELINE).terms.prices.plans["pipacs-100"]
    path = workspace.source / FILES["plans"]
    path.write_text(path.read_text(encoding="utf-8") + more, encoding="utf-8")
    bases = ContractBases(workspace, "proba")
    assert bases.on(BASELINE).terms.prices.plans["pipacs-100"] == before
    assert [one.rule for one in bases.warnings] == ["unreleased-prices"]
    assert assessment_of(workspace).amendments


def test_a_new_plans_entry_fee_must_be_printed_too(tmp_path):
    workspace = adopted(tmp_path)
    path = workspace.source / FILES["plans"]
    plan = (
        "[plans.uj]\nname = 'Új'\nmonthly.internet = 2100\nfees.be = { name = 'Be', amount = 635 }"
    )
    path.write_text(path.read_text(encoding="utf-8") + plan, encoding="utf-8")
    edit(
        workspace.source / TEXT, "# Minőség", "Az Új havi díja {{ plans.uj.monthly }}.\n\n# Minőség"
    )
    assert refusals(workspace) == ["unprinted-price"]


def test_a_heading_over_the_table_of_promotions_needs_no_notice(tmp_path):
    workspace = adopted(tmp_path)
    path = workspace.source / FILES["plans"]
    promotion = "name = 'Akció'\nservice = 'internet'\namount = 777\navailable_from = 2027-04-01"
    path.write_text(
        f"{path.read_text('utf-8')}[plans.pipacs-100.discounts.a]\n{promotion}", "utf-8"
    )
    edit(workspace.source / TEXT, "# Minőség", "## Akciók\n\n::: table discounts\n:::\n\n# Minőség")
    assert assessment_of(workspace).kind == "new-contracts"
