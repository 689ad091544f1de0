"""One change of the sources that can be applied or left out as a whole."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from builder.render.docx.units import ComparedUnit
from builder.roundtrip.report import WordEdit
from builder.roundtrip.sources.splices import Splice

START = -1
"""The `anchor` of text that is inserted before the document's first unit."""


@dataclass(frozen=True, eq=False)
class SourceEdit:
    """One change of the sources: its splices, and their expected effect on the printed units.

    Existing units are named by their index among those that the sources print.
    """

    entries: tuple[WordEdit, ...]
    """The entries that describe this edit in the report."""
    splices: tuple[Splice, ...]
    reworded: Mapping[int, ComparedUnit] = field(default_factory=dict)
    removed: tuple[int, ...] = ()
    anchor: int = START
    """The index of the printed unit after which the `placed` units go."""
    order: int = 0
    placed: tuple[ComparedUnit | int, ...] = ()
    """The units inserted after the anchor: new ones, or the indexes of moved ones."""
    needs: "SourceEdit | None" = None
    """Another edit without which this one cannot be applied."""
