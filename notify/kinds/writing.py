"""Rendering the notices of a kind into its journal, each distinct notice only once."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from builder.findings import Origin, Refusal, refusal
from builder.messages import _
from builder.model import Document
from builder.render import render
from builder.render.look import Look, load_look
from builder.resolve import WordingTemplate
from builder.settings.prices import PriceList
from builder.workspace import Workspace
from notify.delivery.journal.variants import StoredVariants
from notify.kinds.own import OwnNotice
from notify.kinds.rule import Rule, UnwritableNotice
from notify.kinds.wording import KindWording
from notify.notice.letter import shared_values

_CELL_FAULTS = {"parameter", "unprintable"}


class KindNoticeWriter:
    """Fills a kind's wording with a subscriber's facts, and stores the PDF in the journal."""

    def __init__(
        self, workspace: Workspace, wording: KindWording, rule: Rule[Any], store: StoredVariants
    ) -> None:
        self._workspace, self._rule, self._store = workspace, rule, store
        name = f"notices/{wording.name}"
        self._composer = WordingTemplate(
            workspace, rule.tariffs.terms, name, "notice", wording.text
        )
        self.variant = lru_cache(maxsize=50_000)(self._variant)

    @cached_property
    def _look(self) -> Look:
        return load_look(self._workspace, self._rule.provider)

    def _variant(self, facts: Hashable) -> tuple[str, str, str]:
        """Render and store the notice for `facts`, and return (its name, "", "").

        If it cannot be written, return ("", the cause, the place in the wording or "").
        """
        try:
            document = self._document(facts)
            return (
                self._store.name_of(document, lambda: render(document, self._look, "pdf")),
                "",
                "",
            )
        except UnwritableNotice as fault:
            return "", str(fault), ""
        except Refusal as refused:
            # The message may quote the cell, which must reach no log.
            first = refused.findings[0]
            from_list = isinstance(self._rule, OwnNotice) and self._rule.prints_cells
            if not from_list or {one.rule for one in refused.findings} - _CELL_FAULTS:
                raise
            return "", "bad-value", f"{first.file}:{first.line}"

    def _document(self, facts: Hashable) -> Document:
        terms = self._rule.tariffs.terms
        document = self._composer.fill({**shared_values(terms, {}), **self._rule.values(facts)})
        if document.title == terms.title:
            message = _("The notice has no title. Start its text with a line like `# Értesítés`.")
            raise refusal("wording", message, Origin(self._composer.file, 1))
        return replace(document, prices=PriceList(), effective=None, draft=False)
