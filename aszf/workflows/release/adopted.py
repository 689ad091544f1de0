"""Rewriting an archived version's sources as if `prices adopt` had already been run on them.

Adopting changes no printed word, so plans.toml reaches the archive only with the next release,
usually a rise. A release dated before that one would otherwise find no plans in the version in
force, and so could neither change their prices nor notify by plan.
"""

from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from archive.store import Archive, Release
from aszf.workflows.release.merging import SourcedTerms, resolved
from aszf.workflows.statements import consolidated_with
from builder.files.text import decode
from builder.findings import Refusal
from builder.hungarian.numbers import unambiguous
from builder.merge.trees import Tree, temporary_workspace
from builder.model import Document, passages, plain
from builder.prices.adoption.writing import with_settings
from builder.prices.editing import PlansFile
from builder.prices.items import price_items
from builder.prices.printed.matching import PriceMatching
from builder.prices.printed.reading import read_prices
from builder.resolve import load_terms
from builder.settings.prices import PriceList
from builder.settings.toml import with_straight_quotes
from notify.diff import compare
from notify.diff.prepared import with_later_plans

Key = tuple[str, ...]


def with_adopted_prices(version: SourcedTerms, later: SourcedTerms) -> SourcedTerms:
    """Give `version` the plans and fees that `later` has adopted, at the prices that it printed.

    `version` is returned unchanged unless the rewritten sources print it word for word.
    """
    if _keys(later.terms.prices) <= _keys(version.terms.prices):
        return version
    prices = with_later_plans(version.terms, later.terms).prices
    if _keys(prices) <= _keys(version.terms.prices):
        return version
    for sources in (_later_texts, _adopted_again):
        with suppress(Refusal, TOMLKitError):
            adopted = resolved(sources(version, later, prices), version.terms)
            if _words(adopted.terms) == _words(version.terms) and not compare(
                version.terms, adopted.terms
            ):
                return adopted
    return version


def with_entered_plans(base: Document, last: Document, made: Document, typed: Document) -> Document:
    """Return `base` with the plans adopted since, as the old side of an interim release's diff.

    `base` is in force, `last` is the last pending version, `typed` is the working tree and `made`
    is the interim version. Without the plans, a new discount that the text does not print would
    look like data that was merely entered, and not like a change.
    """
    if _keys(last.prices) <= _keys(base.prices):
        return base
    known = with_later_plans(base, last)
    entered = _keys(known.prices) - _keys(base.prices)
    return known if entered and entered & _keys(typed.prices) <= _keys(made.prices) else base


def terms_before(archive: Archive, release: Release) -> Document:
    """Return the terms that `release` was compared with when it was made."""
    base = archive.bag(release.base).document()
    if not (later := consolidated_with(archive, release)):
        return base
    last = archive.bag(later[-1].base).document()
    return with_entered_plans(base, last, release.document(), later[-1].document())


def _later_texts(version: SourcedTerms, later: SourcedTerms, prices: PriceList) -> Tree:
    """Build the adopted sources from those Markdown files of `later` that have more parameters.

    This keeps the parameters that somebody put in by hand.
    """
    texts = {
        name: later.tree[name]
        for name, content in version.tree.items()
        if name.endswith(".md") and later.tree.get(name, b"").count(b"{{") > content.count(b"{{")
    }
    return {**version.tree, **texts, **_settings(version, later, prices)}


def _adopted_again(version: SourcedTerms, later: SourcedTerms, prices: PriceList) -> Tree:
    """Build the adopted sources by adopting afresh, for files that were also reworded since."""
    # It loads the importers, which `status` and most releases do not need.
    from aszf.workflows.prices.adopting import with_parameters

    tree, provider_id = {**version.tree, **_settings(version, later, prices)}, _id(version)
    with temporary_workspace(tree) as workspace:
        terms = load_terms(workspace, provider_id)
        matching = PriceMatching(read_prices(terms.body).entries, terms.prices)
        folder = workspace.name(workspace.provider_folder(provider_id)) + "/"
        texts = with_parameters(workspace, matching, folder)[0]
    return tree | {name: new for name, (_old, new) in texts.items()}


def _settings(version: SourcedTerms, later: SourcedTerms, prices: PriceList) -> dict[str, bytes]:
    """Return plans.toml of `later` with the old `prices`; provider.toml too, if it changes."""
    with temporary_workspace(later.tree) as workspace:
        file = PlansFile(workspace, _id(version))
        old = {item.name: item.price for item in price_items(prices) if item.name in file.items}
        table = tomlkit.parse(with_straight_quotes(decode(file.edited(old), file.name)))
    _set_back(table, _values(file.prices), _values(prices))
    files = {file.name: tomlkit.dumps(table).encode()}
    sold = {service for plan in prices.plans.values() for service in plan.monthly}
    added: dict[Key, bool] = {
        ("services", service): True
        for service, offered in version.terms.provider.services
        if service in sold and not offered and getattr(later.terms.provider.services, service)
    }
    if added:
        name = file.name.replace("plans.toml", "provider.toml")
        files[name] = with_settings(decode(version.tree[name], name), added).encode()
    return files


def _set_back(
    table: MutableMapping[str, Any], now: Mapping[str, Any], then: Mapping[str, Any]
) -> None:
    """Edit a TOML table from `now` back to `then`: its entries, names and speeds, but no amount."""
    for key in [key for key in table if key in now and now[key] != then.get(key)]:
        if key not in then:
            del table[key]
        elif _is_table(now[key]) and _is_table(then[key]) and isinstance(table[key], dict):
            _set_back(table[key], now[key], then[key])
        elif not (isinstance(now[key], dict) or isinstance(then[key], dict)):
            value = then[key]
            table[key] = tomlkit.value(unambiguous(value)) if isinstance(value, Decimal) else value


def _keys(prices: PriceList) -> set[Key]:
    """Return the path of each value that is set, like ("plans", "alap", "download", "maximum")."""

    def under(table: Mapping[str, Any], path: Key) -> Iterator[Key]:
        for key, value in table.items():
            yield from under(value, (*path, key)) if _is_table(value) else [(*path, key)]

    return set(under(_values(prices), ()))


def _values(prices: PriceList) -> dict[str, Any]:
    return prices.model_dump(exclude_defaults=True, exclude_none=True, warnings=False)


def _is_table(value: object) -> bool:
    """Whether a value is a table of settings. A net and gross pair counts as a single value."""
    return isinstance(value, dict) and value.keys() != {"net", "gross"}


def _id(version: SourcedTerms) -> str:
    return version.terms.provider.id


def _words(terms: Document) -> list[str]:
    return [plain(content) for _holder, content in passages(terms.body)]
