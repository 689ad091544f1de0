"""Recognising the plans that a list's cell names, and choosing the notice variant for them."""

import re
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache

from builder.hungarian.spelling import fold
from notify.delivery.notices import NoticeSet

# Spaces, dashes and underscores, except between figures: "OPTIKA_500" is the same name as "Optika
# 500", but "Net 1-5" is not "Net 15".
_GAPS = re.compile(r"(?<![\d\s_–-])[\s_–-]+|[\s_–-]+(?![\d\s_–-])")
_SEPARATORS = ("[;|]", ",", r" \+ ", " / ")

BEFORE_OPTIONS = " ‖ "
"""The separator in `ListRow.plans` between a row's plans and the cells of its add-on columns."""

PlanDoubts = tuple[tuple[str, str], ...]
"""The plan names that were not recognised, as pairs of a cause and the name as written.

The cause is "unknown-plan" or "ambiguous-plan".
"""


class PlanMatcher:
    """Turns the plan names that a subscriber list uses into the ids of plans and add-ons."""

    def __init__(
        self, names: Mapping[str, str], plan_names: Mapping[str, str], options: Collection[str] = ()
    ) -> None:
        """Index the plans' `names`, which are by id, and the billing system's own names for them.

        `plan_names` maps each billing name to plan ids separated by ";". `options` are the ids of
        the add-ons that matter; without any, the add-on columns are not read.
        """
        self._names, self._options = names, options
        self._mapped = {name: tuple(_ids(plans)) for name, plans in plan_names.items()}
        self._loosely_mapped = _by_key((name, name) for name in plan_names)
        self._named = _by_key((word, plan) for plan, name in names.items() for word in (name, plan))

    def match(self, name: str) -> list[tuple[str, ...]]:
        """The possible meanings of one plan name, each a tuple of plan ids.

        There is none if the name is unknown, and more than one if it is ambiguous.
        """
        mapped_away = not any(self._mapped[one] for one in self._loosely_mapped.get(_key(name), ()))
        # An add-on's own name wins over a `plan_names` entry that maps the name to no plan.
        if (
            mapped_away
            and len(named := self._named.get(_key(name), set())) == 1
            and named <= {*self._options}
        ):
            return [tuple(named)]
        if name in self._mapped:
            return [self._mapped[name]]
        if name in self._names:
            return [(name,)]
        if mapped := self._loosely_mapped.get(_key(name)):
            return sorted({self._mapped[one] for one in mapped})
        return [(plan,) for plan in self._named.get(_key(name), ())]

    def unknown_ids(self) -> list[str]:
        """The plan ids that the setting `plan_names` refers to, but the release lacks."""
        return sorted({plan for ids in self._mapped.values() for plan in ids} - {*self._names})

    def identify(
        self, cell: str, barred: Collection[str] = ()
    ) -> tuple[tuple[str, ...], PlanDoubts]:
        """The ids of the plans that a cell clearly names, and its unknown or ambiguous names.

        Where several plans share a name, the ids in `barred` are ruled out first.
        """
        plans: list[str] = []
        doubts = []
        for name in self._names_in(cell):
            readings = self.match(name)
            readings = [ids for ids in readings if not {*ids} & {*barred}] or readings
            if len(readings) == 1 and all(plan in self._names for plan in readings[0]):
                plans += readings[0]
            else:
                doubts.append(("ambiguous-plan" if len(readings) > 1 else "unknown-plan", name))
        return tuple(dict.fromkeys(plans)), tuple(doubts)

    def _names_in(self, cell: str) -> list[str]:
        plans, _mark, options = cell.partition(BEFORE_OPTIONS)
        return [*self._split(plans), *(self._split(options) if self._options else ())]

    def _split(self, cell: str, marks: tuple[str, ...] = _SEPARATORS) -> list[str]:
        # A plan's name may itself hold a comma or a plus sign, so the whole is tried first.
        if not cell or not marks or self.match(cell):
            return [cell] if cell else []
        parts = [part.strip() for part in re.split(marks[0], cell)]
        return [plan for part in parts for plan in self._split(part, marks[1:])] or [cell]


class VariantChooser(PlanMatcher):
    """Chooses the variant of a change's notice that a subscriber gets, from their plan cells.

    In doubt it chooses the general variant, which lists every change.
    """

    def __init__(self, notices: NoticeSet, plan_names: Mapping[str, str]) -> None:
        names = {plan: name for plan, name, _variant in notices.plans}
        changed = [key for key, _name, own in notices.plans if own and key in notices.options]
        super().__init__(names, plan_names, changed)
        self._unseen = {key: names[key] for key in changed}
        self._notices = notices
        self._variants = {plan: variant for plan, _name, variant in notices.plans}
        self.choose = lru_cache(maxsize=4096)(self._choose)

    def unseen_options(self) -> list[str]:
        """The names of the changed add-ons that none of the subscribers read so far has."""
        return list(self._unseen.values())

    def _choose(self, cells: tuple[str, ...]) -> tuple[str, PlanDoubts]:
        """The variant for a subscriber's plan cells ("" if unaffected), and the doubtful names."""
        if not self._notices.required:
            return "", ()
        general = self._notices.general
        variants, doubts, has_plan = set() if all(cells) else {general}, [], False
        options: set[str] = set()
        for name in (name for cell in cells for name in self._names_in(cell)):
            readings = self.match(name)
            if held := {key for plans in readings for key in plans if key in self._notices.options}:
                # Of a name with several readings, each add-on counts.
                options |= held
                for key in held:
                    self._unseen.pop(key, None)
                readings = [tuple(key for key in plans if key not in held) for plans in readings]
            has_plan = has_plan or any(readings)
            found = {frozenset(map(self._variants.get, plans)) for plans in readings}
            if not found or any(None in one for one in found):
                doubts.append(("unknown-plan", name))
                variants.add(general)
                continue
            if len(readings) > 1:
                doubts.append(("ambiguous-plan", name))
            variants |= {general} if len(found) > 1 else set(filter(None, found.pop()))
        if len(variants) > 1 or not has_plan:
            return general, tuple(doubts)
        return self._with_options(next(iter(variants), ""), options), tuple(doubts)

    def _with_options(self, variant: str, options: set[str]) -> str:
        """The narrowest variant that has both the changes of `variant` and those of the add-ons."""
        changed = {key for key in options if self._variants[key]}
        fitting = (
            (len(held), name)
            for own, held, name in self._notices.combinations
            if own == variant and changed <= held
        )
        return min(fitting, default=(0, self._notices.general))[1] if changed else variant


def _ids(plans: str) -> Iterable[str]:
    return filter(None, map(str.strip, plans.split(";")))


def _key(name: str) -> str:
    return re.sub(r"[\s_–-]+", " ", _GAPS.sub("", fold(name)))


def _by_key(pairs: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for name, value in pairs:
        found.setdefault(_key(name), set()).add(value)
    return found
