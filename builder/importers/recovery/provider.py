"""Finding the provider's details at the start of its terms, and turning them into parameters."""

import re
from collections.abc import Iterator, Mapping
from functools import partial

from builder.hungarian.spelling import fold
from builder.importers.manuscript import ImportedTable
from builder.importers.recovery.outline import Outline, OutlineEntry
from builder.importers.recovery.parties import CAPITAL, NAMES, ProviderTextFinder
from builder.importers.recovery.substitution import Substitute, rewritten, substituted
from builder.importers.runs import ImportedRuns, text_of, words_of

_OPENING_BLOCKS = 80
"""How many blocks at the start of the terms are searched for the provider's details."""

# "1234 Mintaváros, Fő utca 5.", and after the house number ", 2/3", " B ép. II. em. 4. ajtó" or
# " fszt. 1."
_ADDRESS = (
    rf"(\d{{4}},? [{CAPITAL}][^\d;():]{{2,60}} \d+(?:[-/]\w{{1,3}})?\.?"
    r"(?:,? ?(?:[\dIVX]{1,4}\.?/\d{1,3}\b\.?|[\dIVX]+[./] ?|\d{1,3}(?= ajtó| em|$|\n)"
    r"|em\. ?|emelet|ajtó|fszt\b\.? ?|földszint|[A-Z]\.? (?:ép\.|épület|lh\.|lph\.|lépcsőház) ?))*)"
)
# "Telefonszám: +36 1 234 5678", "Tel.: (1) 234-5678"
_PHONE = r"(?i:telefon|tel\.)[^:\n]{0,25}: *(\(?\+?\d[\d ()/-]{2,18}\d)(?![\d:.]\d)"
_EMAIL = r"(?<![\w.+-])([\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+)"
_COMPANY_DATA = {
    "name": NAMES,
    # "Székhely: 1234 Mintaváros, Fő utca 5."
    "address": (rf"(?i:sz[eé]khely)[^:\d]{{0,20}}:?\s*{_ADDRESS}",),
    "tax_number": (r"\b(\d{8}-\d-\d\d)\b",),
    "company_number": (r"\b(\d\d[- ]\d\d[- ]\d{6})\b",),
    "bank_account": (r"\b(\d{8}-\d{8}(?:-\d{8})?)\b",),
    # "Honlap: www.minta.example"
    "website": (r"(?i:honlap|weboldal|weblap|web)[^\n]{0,40}?((?:https?://|www\.)[\w.-]*\w)",),
    "email": (_EMAIL,),
    "phone": (_PHONE,),
}
_CONTACT_DATA = {"address": (_ADDRESS,), "phone": (_PHONE,), "email": (_EMAIL,)}
_CONTACT_BY_TITLE = {
    "hibabejelent": "contacts.faults",
    "gyfelszolgalat": "contacts.customer_service",
}
"""The contact that a section is about, by a stem of its folded title.

The stems are from "hibabejelentő" and "ügyfélszolgálat".
"""


def find_parameters(outline: Outline) -> dict[str, str]:
    """The provider's details found in the text, by parameter name, such as "provider.name"."""
    texts: dict[str, list[str]] = {"provider": []}
    own = ProviderTextFinder()
    for block, contact in _with_contacts(outline[:_OPENING_BLOCKS]):
        lines = own.lines_of(block)
        texts["provider"] += lines
        if contact:
            texts.setdefault(contact, []).extend(lines)
    found = {}
    for owner, lines in texts.items():
        for key, patterns in (_COMPANY_DATA if owner == "provider" else _CONTACT_DATA).items():
            matches = (re.search(pattern, "\n".join(lines)) for pattern in patterns)
            if match := next(filter(None, matches), None):
                found[f"{owner}.{key}"] = " ".join(match[1].split())
    return found


def _with_contacts(outline: Outline) -> Iterator[tuple[OutlineEntry | ImportedTable, str]]:
    """Yield each block with the contact that its section is about: "contacts.faults", or ""."""
    contact, depth = "", 0
    for block in outline:
        if (
            isinstance(block, OutlineEntry)
            and block.is_heading
            and (not contact or block.depth <= depth)
        ):
            title = fold(words_of(block.runs)[:120])
            contact, depth = (
                next((name for cue, name in _CONTACT_BY_TITLE.items() if cue in title), ""),
                block.depth,
            )
        yield block, contact


def use_parameters(outline: Outline, parameters: Mapping[str, str]) -> Outline:
    """The outline with a parameter such as `{{ provider.name }}` wherever its value is typed."""
    # A short value, such as the number 1414, may mean something else elsewhere.
    usable = {name: value for name, value in parameters.items() if len(value) > 6}
    if not usable:
        return outline
    values = sorted(set(usable.values()), key=lambda value: (-len(value), value))
    either = re.compile("|".join(map(re.escape, values)))
    # Not part of a longer word or number; and "Kft.." would lose a stop after a parameter.
    start, end = r"(?<![\w@./+-])(?<!\(z\) )", r"(?:(?<=\.)(?!\.)|(?<!\.)(?![\w@/]|-\d|\.\w))"
    whole = re.compile(f"{start}(?:{either.pattern}){end}")

    def rewrite(runs: ImportedRuns, contact: str) -> ImportedRuns:
        text = text_of(runs)
        if not either.search(text):
            return runs
        substitutes = []
        for match in whole.finditer(text):
            names = [name for name, value in usable.items() if value == match[0]]
            name = next((name for name in names if contact and name.startswith(contact)), names[0])
            substitutes.append(Substitute(match.start(), match.end(), f"{{{{ {name} }}}}"))
        return substituted(runs, substitutes)

    return [
        rewritten(block, partial(rewrite, contact=contact))
        for block, contact in _with_contacts(outline)
    ]
