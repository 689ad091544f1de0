"""Builds new plans from the printed entries that match no plan of the price list."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from builder.hungarian.spelling import fold, slug
from builder.prices.adoption.amounts import Sides, fits_vat_rate, printed_sides, settings_amount
from builder.prices.adoption.left import NotAdoptable
from builder.prices.printed.entries import PriceEntry, PriceFigure
from builder.prices.printed.labels import is_name, name_key, read_label, title_name
from builder.settings.prices import PriceList
from builder.settings.provider import Service
from builder.text.cells import PriceBasis

# In folded text (lower case, no accents): "Net 100 + TV", "Duó", "Kombinált csomagok"
_BUNDLE = re.compile(r"\w ?\+ ?[a-z]|\b(?:duo|trio|dupla|tripla|kombi\w*|[23] ?(?:play|in ?1))\b")
# A plan's name that suggests internet, folded: "Villámnet", "ADSL Plusz", "Alap 100 Mb"
_INTERNET = re.compile(r"net\b|dsl|gpon|ftth|\d ?[mg]b")
_AUDIENCE_IDS = {"residential": "egyeni", "business": "uzleti"}


def same_plans(entries: Sequence[PriceEntry]) -> Iterator[list[PriceEntry]]:
    """The entries in groups, each of which describes one plan, in the order of the document."""
    by_name: dict[str, list[list[PriceEntry]]] = defaultdict(list)
    groups: list[list[PriceEntry]] = []
    # Entries with an audience come first, so that those without one can join their groups.
    for entry in sorted(entries, key=lambda entry: not entry.audience):
        known = by_name[name_key(entry.name)]
        fitting = [group for group in known if not any(map(entry.is_namesake_of, group))]
        if len(fitting) == 1:
            fitting[0].append(entry)
        elif not fitting:
            known.append([entry])
            groups.append(known[-1])
    order = {entry: at for at, entry in enumerate(entries)}
    yield from sorted(groups, key=lambda group: order[group[0]])


def plan_identity(entry: PriceEntry, namesakes: Sequence[PriceEntry]) -> tuple[list[str], str]:
    """The words from which a new plan's id is made, and the plan's description.

    Both use the headings that set the plan apart from `namesakes`, other plans of the same name.
    The id may also get the audience.
    """
    parts, titles = [entry.name.replace("+", " plusz ")], list[str]()
    rivals = [other for other in namesakes if other.audience == entry.audience]
    for other in rivals:
        own = [title for title in entry.context.titles[1:] if title not in other.context.titles]
        titles += [title for title in own if is_name(title)][:1] or own[:1]
    titles = list(dict.fromkeys(titles))
    parts += [
        title_name(title) or title
        for title in titles
        if not name_key(entry.name).startswith(name_key(title_name(title) or title))
    ]
    if entry.audience and len(rivals) < len(namesakes):
        parts.append(_AUDIENCE_IDS[entry.audience])
    return parts, " – ".join(titles)


def new_id(parts: Sequence[str], taken: Collection[str]) -> str:
    """An id made from `parts`, like "net-100", with "-2" or the like added if it is `taken`."""
    wanted = "-".join(filter(None, (slug(part, 36) for part in parts)))[:58].strip("-") or "x"
    numbered = (f"{wanted}-{count}" for count in range(2, len(taken) + 3))
    return next(key for key in (wanted, *numbered) if key not in taken)


def monthly_prices(
    group: Sequence[PriceEntry], prices: PriceList, offered: Sequence[Service], unmarked: PriceBasis
) -> dict[str, object]:
    """A new plan's monthly price for each service, as plans.toml takes it, from its entries."""
    figures = [figure for entry in group for figure in entry.list_prices]
    if not any(figure.kind == "monthly" for figure in figures):
        raise NotAdoptable("period")
    shares: dict[Service, list[PriceFigure]] = defaultdict(list)
    for figure in figures:
        if figure.service:
            shares[figure.service].append(figure)
    rest = [figure for figure in figures if not figure.service]
    if not shares:
        shares[_service(group, printed_sides(rest, unmarked), prices, offered)] = rest
    elif len(shares) == 1 and rest:
        # "8 000 Ft, ebből internet 5 000 Ft" does not say what the remainder is for.
        [own] = shares.values()
        if not {figure.value for figure in rest} & {figure.value for figure in own}:
            raise NotAdoptable("bundle")
        own += rest
    return {
        service: settings_amount(printed_sides(own, unmarked), service, prices)
        for service, own in shares.items()
    }


def _service(
    group: Sequence[PriceEntry], sides: Sides, prices: PriceList, offered: Sequence[Service]
) -> Service:
    """The one service that a plan is for, from its name, headings, speeds and VAT rate.

    Raise `NotAdoptable` if the plan is a bundle, or its service cannot be told.
    """
    entry = group[0]
    named, titled = read_label(entry.name).services, entry.context.services
    by_brand = bool(_INTERNET.search(fold(entry.name)))
    has_speeds = any(figure.kind == "speed" for one in group for figure in one.figures)
    words = fold(" ".join((entry.name, *entry.context.titles[1:][-2:])))
    is_mixed = len(named) > 1 or (named in (("tv",), ("phone",)) and has_speeds)
    # "Alap + Sport" under "Televízió" is two sets of channels.
    if len(titled) == 1 and named in ((), titled) and not (by_brand and titled != ("internet",)):
        words = words.replace("+", "")
    if is_mixed or (_BUNDLE.search(words) and len(offered) != 1):
        raise NotAdoptable("bundle")
    if len(stated := named or titled) == 1:
        return stated[0]
    possible = titled or offered
    # Internet access alone is taxed at its rate: Áfa tv. 3. számú melléklet II.
    if len(sides) == 2 and any(sides.values()):
        taxed = [service for service in possible if fits_vat_rate(sides, service, prices)]
        if not taxed and fits_vat_rate(sides, "internet", prices):
            return "internet"
        if len(taxed) == 1 and (taxed == ["internet"] or not (by_brand or has_speeds)):
            return taxed[0]
        if not taxed:
            raise NotAdoptable("net-and-gross")
    if (by_brand or has_speeds) and not titled:
        return "internet"
    if len(possible) == 1:
        return possible[0]
    raise NotAdoptable("service")
