"""The rules of the kinds of notice that the law asks for, one module each, listed in `RULES`.

A rule takes a subscriber's contracts and earlier notices, and gives the notices due today. Its
wording is in wording/notices/NAME.md.
"""

from typing import Any

from notify.kinds.rule import Rule
from notify.kinds.rules.best_tariff import BestTariff
from notify.kinds.rules.child_filter import ChildFilter
from notify.kinds.rules.expiry import Expiry
from notify.kinds.rules.filtered_internet import FilteredInternet

RULES: dict[str, type[Rule[Any]]] = {
    "expiry": Expiry,
    "best-tariff": BestTariff,
    "child-filter": ChildFilter,
    "filtered-internet": FilteredInternet,
}
