"""The individual contract, with the subscriber's summary in front of it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from textwrap import shorten

from builder.contracts import tables
from builder.contracts.coming import coming_values
from builder.contracts.offer import KEEPS_DISCOUNTS, ComingPrices, Offer
from builder.contracts.offer_values import offer_values
from builder.contracts.order import REPRESENTATIVE, Order
from builder.contracts.shared_text import SharedText
from builder.contracts.summary import Summaries, refuse_outdated
from builder.contracts.topics import find_topics, topics_for
from builder.law.deadlines import add_months
from builder.library.wording import load_phrases
from builder.model import Blocks, Document
from builder.resolve import WordingTemplate
from builder.resolve.parameters import Values, priced
from builder.runtime.recent import RecentValues
from builder.workspace import Workspace


@dataclass(frozen=True)
class Circumstances:
    """What a contract prints about the version of the terms, its coming changes and its day."""

    fingerprint: str = ""
    """The SHA-256 of the released PDF of the terms."""
    coming: tuple[ComingPrices, ...] = ()
    """The announced changes that concern the plan (Eszr. 13. § (2); Eht. 132. § (3))."""
    as_of: date | None = None
    """The day as of which the subscriber asked to see the contract (Eszr. 5. § (8))."""


class Contracts:
    """Composes contracts and blank forms under one version of the terms."""

    def __init__(self, workspace: Workspace, terms: Document) -> None:
        self.terms = terms
        self.wording = WordingTemplate(workspace, terms, "contract", "contract")
        self.summaries = Summaries(workspace, terms)
        self.phrases = load_phrases("contract", workspace, terms.provider.id)
        self.topics = find_topics(terms.body, self.wording.targets)
        self._summaries: RecentValues[object, Document] = RecentValues(256)
        self._text = SharedText(self.wording)
        self._offer_values = lru_cache(maxsize=64)(self._values_of_offer)
        self._costs = lru_cache(maxsize=64)(self._costs_of_offer)

    def pack(
        self, order: Order, offer: Offer, signed_offer: Offer, known: Circumstances
    ) -> tuple[Document, Document]:
        """Compose one subscriber's summary and contract.

        `signed_offer` has the prices at signing. `offer` has those to show, which differ only where
        `known.as_of` asks for a later day.
        """
        # A list holds few distinct offers, and a summary says nothing of its subscriber.
        choices = (offer.term, offer.taken, offer.bought, offer.ordered)
        key = (offer.plan_id, choices, offer.signed, known.as_of)
        summary = self._summaries.get(key) or self._summaries.put(
            key, self.summaries.of(offer, known.as_of or offer.signed)
        )
        return summary, self._contract(order, offer, signed_offer, known)

    def missing_topics(self, services: Collection[str]) -> list[str]:
        """The ids of the main topics, such as "kotber", for which no clause is found to cite.

        Terms that are built on the clause library lack none.
        """
        if self.terms.provider.document.library:
            return []
        known = {*self.topics, *self.wording.targets}
        return [topic for topic in topics_for(services) if topic not in known]

    def blank(self, offer: Offer | None, known: Circumstances) -> Document:
        """Compose a contract form to fill in by hand, for one offer or, with None, for any."""
        return self._contract(None, offer, None, known)

    def _contract(
        self, order: Order | None, offer: Offer | None, signed: Offer | None, known: Circumstances
    ) -> Document:
        targets, of_offer = self.wording.targets, self._offer_values(offer)
        costs, minimum_total = self._costs(signed)
        offered = [name for name, has in self.terms.provider.services if has]
        services = list(offer.plan.monthly) if offer else offered
        start = order and (order.start or (signed and signed.signed))
        ends = last_day(start, order.term) if order and order.term and start else None
        deviations = [
            {"citation": targets[key].cite(), "title": targets[key].title, "text": words}
            if key in targets
            else {"citation": "", "title": "", "text": words}
            for key, words in (order.deviations.items() if order else ())
        ]
        contract = {
            "signed": signed and signed.signed,
            "terms_effective": self.terms.effective,
            "terms_fingerprint": known.fingerprint[:16],
            "coming_changes": [change.day for change in known.coming],
            "coming": coming_values(offer, known.coming, self.phrases),
            "as_of": known.as_of,
            "term_over": bool(ends and known.as_of and known.as_of > ends),
            "last_day": ends if order and order.start else None,
            "topics": [
                {
                    "name": self.phrases(f"topic.{key}"),
                    "citation": self.topics[key].cite(),
                    "title": shorten(self.topics[key].title, 70, placeholder=" …"),
                }
                for key in topics_for(services)
                if key in self.topics
            ],
            "deviations": deviations,
            "minimum_total": minimum_total,
        }
        slots = {
            "subscriber": tables.fields_table(tables.SUBSCRIBER, order, self.phrases),
            "representative": tables.fields_table(REPRESENTATIVE, order, self.phrases),
            "particulars": tables.fields_table(
                tables.particulars(order, services), order, self.phrases
            ),
            "declarations": tables.declarations_table(order, services, self.phrases),
            "costs": costs,
        }
        values = {**of_offer, "contract": contract}
        if not order:
            return replace(self.wording.fill({**values, "order": None}, slots), effective=None)
        fields = order.model_dump() | {"business": order.is_business}
        filled = self._text.fill((offer, repr(contract)), values, fields, slots)
        subtitle = self.phrases("subtitle", number=order.number)
        return replace(filled, subtitle=subtitle, effective=None)

    def _values_of_offer(self, offer: Offer | None) -> Values:
        """The wording's values for an offer. A wording that would misstate it is refused."""
        if not offer:
            return {"offer": None}
        refuse_outdated(self.wording, offer)
        keeps = KEEPS_DISCOUNTS in self.wording.targets
        return offer_values(offer, self.wording.phrases, keeps=keeps)

    def _costs_of_offer(self, signed: Offer | None) -> tuple[Blocks, object]:
        """The table of the minimum total cost, and its sum as a value for the wording."""
        table = tables.costs_table(signed, self.phrases, self.wording.phrases)
        return table, signed and priced(signed.minimum_total())


def last_day(start: date, months: int) -> date:
    """The last day of a fixed term of `months` that begins on `start`.

    The first day counts, so 12 months from 1 February end on 31 January, and never exceed 12.
    """
    end = add_months(start, months)
    return end - timedelta(1) if end.day == start.day else end


def under_later_terms(signed: Offer, terms: Document) -> Offer:
    """The signed offer at the prices of later `terms`, with the discounts granted at signing."""
    plan = terms.prices.plans[signed.plan_id]
    fees = terms.prices.fees_of(signed.plan_id)
    granted = {
        key: discount
        for key, discount in signed.plan.discounts.items()
        if discount.service in plan.monthly or discount.fee in fees
    }
    return replace(signed, prices=terms.prices, plan=plan.model_copy(update={"discounts": granted}))
