"""Which plans and services a change concerns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from builder.model import Document, Scope
from builder.settings.provider import SERVICES


@dataclass(frozen=True, slots=True)
class Audience:
    """The plans, add-ons and services of one or more versions, to find whom a scope concerns."""

    names: Mapping[str, str]
    """Each plan's name, by its id."""
    plan_services: Mapping[str, frozenset[str]]
    services: tuple[str, ...]
    options: Mapping[str, str]
    """Each add-on's name, by its id. A scope lists add-on ids among its plan ids."""
    option_services: Mapping[str, str]

    @classmethod
    def of(cls, *versions: Document) -> "Audience":
        """Collect the plans, add-ons and services of all the given versions.

        A renamed plan keeps its name from the first version, by which its subscribers know it.
        """
        names: dict[str, str] = {}
        held: dict[str, frozenset[str]] = {}
        offered: set[str] = set()
        for version in versions:
            offered |= {name for name in SERVICES if getattr(version.provider.services, name)}
            for plan_id, plan in version.prices.plans.items():
                names.setdefault(plan_id, plan.name)
                held[plan_id] = held.get(plan_id, frozenset()).union(plan.monthly)
                offered |= set(plan.monthly)
        options = {
            key: option
            for version in reversed(versions)
            for key, option in version.prices.options.items()
            if key not in names
        }
        return cls(
            names,
            held,
            tuple(name for name in SERVICES if name in offered),
            {key: option.name for key, option in options.items()},
            {key: option.service for key, option in options.items()},
        )

    def name_of(self, key: str) -> str:
        return self.names.get(key) or self.options[key]

    def concerns(self, scope: Scope, plan_id: str) -> bool:
        """Whether text with this scope applies to the plan or add-on `plan_id`.

        An add-on counts only where the scope names it: all else reaches its users by their plan.
        """
        if plan_id in self.options:
            return plan_id in scope.plans
        return (
            not scope
            or plan_id in scope.plans
            or not self.plan_services[plan_id].isdisjoint(scope.services)
        )

    def plans_in(self, scopes: Iterable[Scope]) -> tuple[str, ...]:
        """The ids of the plans and add-ons that any of the scopes concerns."""
        distinct = set(scopes)
        return tuple(
            plan
            for plan in (*self.names, *self.options)
            if any(self.concerns(scope, plan) for scope in distinct)
        )

    def services_in(self, scopes: Iterable[Scope]) -> tuple[str, ...]:
        """The services that any of the scopes concerns, directly or through a plan or an add-on."""
        named: set[str] = set()
        for scope in set(scopes):
            named.update(scope.services if scope else self.services)
            named.update(*(self.plan_services.get(plan, ()) for plan in scope.plans))
            named.update(self.option_services.get(key, "") for key in scope.plans)
        return tuple(name for name in self.services if name in named)
