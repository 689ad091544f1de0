from datetime import date

import pytest

from notify.delivery.notices import NoticeSet
from notify.delivery.subscribers.plans import VariantChooser
from tests.notify.delivery.campaigns import person, prepare, released, subscribers

PLANS = (
    ("net-30", "Net 30", "net"),
    ("net-30-uzleti", "Net 30", ""),
    ("optika-500", "Optika 500", "net"),
    ("net-15", "Net 15", ""),
    ("tv-alap", "TV Alap", "tv"),
    ("tv-alap-uzleti", "TV Alap", "tv"),
)
MAPPING = {"NET_1000": "optika-500", "N30 ÜZLETI": "net-30-uzleti", "Fix IP": ""}
MAPPING |= {"DUO": "optika-500; tv-alap", "RÉGI": "nincs-ilyen"}


@pytest.mark.parametrize(
    ("cell", "variant", "doubts"),
    [
        ("OPTIKA500", "net", []),
        ("optika_500", "net", []),
        ("Net 1-5", "all", ["unknown-plan"]),
        ("Optika 500 akciós", "all", ["unknown-plan"]),
        ("Optika 500 / Net 15", "net", []),
        ("NET_1000", "net", []),
        ("net 1000", "net", []),
        ("DUO", "all", []),
        ("RÉGI", "all", ["unknown-plan"]),
        ("Net 15, fix IP", "", []),
        ("Fix IP", "all", []),
        ("Net 30", "all", ["ambiguous-plan"]),
        ("NET30", "all", ["ambiguous-plan"]),
        ("TV Alap", "tv", ["ambiguous-plan"]),
        ("net-30", "net", []),
        ("net-30-uzleti", "", []),
        ("N30 üzleti", "", []),
    ],
)
def test_what_a_plan_cell_names(cell, variant, doubts):
    chooser = VariantChooser(NoticeSet(date(2027, 3, 1), True, {}, "all", PLANS), MAPPING)
    chosen, found = chooser.choose((cell,))
    assert (chosen, [cause for cause, _name in found]) == (variant, doubts)


def test_a_mapped_name_settles_a_shared_one_and_leaves_ids_alone():
    notices = NoticeSet(date(2027, 3, 1), True, {}, "all", PLANS)
    chooser = VariantChooser(notices, {"Net 30": "net-30-uzleti"})
    assert [chooser.choose((cell,)) for cell in ("NET 30", "net-30")] == [("", ()), ("net", ())]


def test_the_providers_standing_mapping(tmp_path):
    workspace = released(tmp_path, 'plan_names = { "TV_01" = "tv-alap" }')
    assert not prepare(workspace, [person(1, plans="TV_01")]).findings
    assert subscribers(workspace)["U00001"].variant == "tv"
