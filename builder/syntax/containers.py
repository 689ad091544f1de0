"""Parses the opening line of a `:::` container, such as `::: when services.tv`."""

import re

from builder.findings import Finding, Origin, error, suggestion
from builder.messages import _
from builder.syntax.attributes import BRACES, ID, TABLE_KEYS, read_attributes
from builder.syntax.expressions import parse_condition
from builder.syntax.items import Container

OVERRIDES = ("replace", "drop", "before", "after", "append")
"""The names of the containers by which a provider changes a shared clause."""

# What may follow each name, and an example for the error message.
_FORMS = {
    "when": (r"(?P<expression>.+)", "services.internet"),
    "for": (r"(?P<argument>\w+) in (?P<expression>.+)", "town in terms.towns"),
    "table": (rf"(?P<argument>[^{{}}]*?) ?(?:{BRACES})?", 'call_rates {caption="Percdíjak"}'),
    "slot": (r"(?P<argument>\w+)", "fees"),
    "box": ("", ""),
    "pagebreak": ("", ""),
} | dict.fromkeys(OVERRIDES, (rf"[#@]?(?P<argument>{ID})", "hibabejelentes"))


def open_container(line: str, origin: Origin, findings: list[Finding]) -> Container:
    """Parse the text after `:::`, such as `when services.tv`, into an empty container.

    A faulty line adds an error to `findings` and gives a container named "", which is not printed.
    """
    name, _space, rest = " ".join(line.split()).partition(" ")
    try:
        if name not in _FORMS:
            message = _('"::: {name}" is not a kind of block. Use one of: {known}.')
            message = message.format(name=name, known=", ".join(_FORMS))
            raise ValueError(message + suggestion(name, _FORMS))
        form, example = _FORMS[name]
        if not (match := re.fullmatch(form, rest)):
            message = _("`::: {line}` is mistyped. Write it like `::: {example}`.")
            raise ValueError(message.format(line=line, example=f"{name} {example}".strip()))
        parts = match.groupdict()
        expression = parse_condition(parts["expression"]) if "expression" in parts else None
    except ValueError as fault:
        findings.append(error("syntax", str(fault), origin))
        return Container(origin, "", "", {})
    attributes = read_attributes(match[2], TABLE_KEYS, origin, findings) if name == "table" else {}
    return Container(origin, name, parts.get("argument", ""), attributes, expression)
