"""Errors and warnings for the user (`Finding`), and the exception that carries them."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from builder.messages import _

Severity = Literal["error", "warning"]


@dataclass(frozen=True, slots=True)
class Origin:
    """A file and a line in it, counted from 1; line 0 means the whole file.

    Inside a workspace the path is relative, with forward slashes.
    """

    file: str = ""
    line: int = 0


NOWHERE = Origin()
"""The origin of something that comes from no particular file."""


@dataclass(frozen=True, slots=True)
class Finding:
    """One error or warning for the user, with the file and line that it is about.

    The message quotes the faulty text and ends with the remedy.
    """

    rule: str
    """The name of the kind of fault, such as "dangling-reference"."""
    severity: Severity
    file: str
    line: int
    message: str

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}: " if self.line else f"{self.file}: " if self.file else ""
        severity = _("error") if self.severity == "error" else _("warning")
        return f"{place}{severity}: {self.message} [{self.rule}]"


def error(rule: str, message: str, origin: Origin = NOWHERE) -> Finding:
    return Finding(rule, "error", origin.file, origin.line, message)


def warning(rule: str, message: str, origin: Origin = NOWHERE) -> Finding:
    return Finding(rule, "warning", origin.file, origin.line, message)


class Refusal(Exception):
    """The exception by which a command stops, with the reasons in `findings`.

    The command line prints the findings and exits with status 1.
    """

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def refusal(rule: str, message: str, origin: Origin = NOWHERE) -> Refusal:
    """A `Refusal` with a single error, for the caller to raise."""
    return Refusal(error(rule, message, origin))


def refuse_errors(findings: Iterable[Finding]) -> None:
    """Raise one refusal with every error among `findings`, if there is any."""
    if errors := [finding for finding in findings if finding.severity == "error"]:
        raise Refusal(*errors)


def suggestion(name: str, known: Iterable[str]) -> str:
    """The sentence ' Did you mean "x"?' with the `known` name nearest to a mistyped `name`.

    It starts with a space, to be appended to a message. It is "" if no known name is near.
    """
    nearest = get_close_matches(name, list(known), n=1)
    return " " + _('Did you mean "{name}"?').format(name=nearest[0]) if nearest else ""
