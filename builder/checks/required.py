"""The content that Eszr. 10. § (6) requires of general terms, read from `required.toml`."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True, slots=True)
class RequiredPoint:
    """One point of Eszr. 10. § (6): a subject that general terms must cover.

    The comment at the top of `required.toml` explains the fields.
    """

    letters: str
    subject: str
    signs: Sequence[str] = ()
    services: Sequence[str] = ()
    only: str = ""


@cache
def required_points() -> tuple[RequiredPoint, ...]:
    source = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return tuple(
        RequiredPoint(letters, **fields) for letters, fields in tomllib.loads(source).items()
    )
