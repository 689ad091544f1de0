"""One subscriber's data and choices, in flat fields that suit a file and a list's row alike."""

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from builder.hungarian.spelling import fold
from builder.messages import _
from builder.settings.fields import (
    SOURCE_FORMAT,
    Count,
    Day,
    Format,
    Line,
    Settings,
    YesNo,
)

# The words typed for a subscriber's type, in lower case and without accents.
_KINDS = {
    **dict.fromkeys(("maganszemely", "termeszetes szemely", "egyeni", "private"), "person"),
    **dict.fromkeys(("uzleti", "ceg", "szervezet", "company"), "business"),
    "kiskoru": "minor",
}


def _kind(value: object) -> str:
    word = fold(str(value)).strip()
    return _KINDS.get(word, word)


def _term(value: object) -> object:
    words = fold(str(value)).strip()
    if words in ("hatarozatlan", "indefinite"):
        return 0
    return re.sub(r" ?(?:honap|ho|months?)$", "", words)  # "12 hónap" and "12 hó", folded


def _ids(value: object) -> object:
    return re.findall(r"[^\s,;]+", value) if isinstance(value, str) else value


def _names(value: object) -> object:
    if not isinstance(value, str):
        return value
    return [name.strip() for name in re.split("[,;|]", value) if name.strip(" -–")]


def _deviations(value: object) -> object:
    """Read "clause-id: text | other-id: text" into texts by clause id."""
    if not isinstance(value, str):
        return value
    entries = [entry.partition(":") for entry in value.split("|")]
    deviations = {clause.strip(): words for clause, colon, words in entries if colon}
    if len(deviations) != len(entries):
        raise ValueError(_('Write each deviation as "clause-id: text", with | between them.'))
    return deviations


Ids = Annotated[tuple[Line, ...], BeforeValidator(_ids)]


class Order(Settings):
    format: Format = SOURCE_FORMAT
    number: Line
    """The contract's number, which also names its files."""
    signed: Day | None = None
    """Today if left out."""
    plan: Line
    """The plan's id or name."""
    term: Annotated[Count, BeforeValidator(_term)]
    """The fixed term in months; 0 for an indefinite contract."""
    start: Day | None = None
    """The agreed day by which the service starts."""
    devices: Ids = ()
    """Optional devices that the subscriber takes."""
    purchases: Ids = ()
    """Devices that the subscriber buys."""
    options: Annotated[tuple[Line, ...], BeforeValidator(_names)] = ()
    """The ids or names of the add-ons that the subscriber orders."""
    long_term_requested: YesNo = False
    """The subscriber asked for 24 months (Eht. 127. § (4c))."""
    service_address: Line = ""
    phone_number: Line = ""
    """The number that comes with the service."""
    payment: Line = ""
    deviations: Annotated[dict[Line, Line], BeforeValidator(_deviations)] = Field(
        default_factory=dict
    )
    """What was agreed instead of a clause of the terms, by the clause's id."""

    type: Annotated[Literal["person", "minor", "business"], BeforeValidator(_kind)] = "person"
    name: Line
    address: Line
    place_of_stay: Line = ""
    billing_address: Line = ""
    bank_account: Line = ""
    email: Line = ""
    phone: Line = ""
    birth_name: Line = ""
    birth_place: Line = ""
    birth_date: Day | None = None
    mother_name: Line = ""
    id_document: Line = ""
    """The type and number of the identity document."""
    address_card: Line = ""
    company_number: Line = ""
    tax_number: Line = ""

    representative_name: Line = ""
    representative_address: Line = ""
    representative_birth_name: Line = ""
    representative_birth_place: Line = ""
    representative_birth_date: Day | None = None
    representative_mother_name: Line = ""

    location_data: YesNo | None = None
    """Eszr. 11. § ba)."""
    marketing: YesNo | None = None
    """Eszr. 11. § bb)."""
    itemised_bill: YesNo | None = None
    """Eszr. 11. § bc)."""
    directory: YesNo | None = None
    """Eszr. 11. § bd)."""
    individual: YesNo | None = None
    """Eszr. 11. § be)."""
    small_business: YesNo | None = None
    """Eszr. 11. § bf)."""
    deviation_consent: YesNo | None = None
    """Eszr. 11. § bg)."""
    e_notice: YesNo | None = None
    """Eszr. 11. § bh)."""
    early_start: YesNo | None = None
    """A consumer with a right of withdrawal asks for the service to start within its 14 days
    (45/2014. (II. 26.) Korm. rendelet 13. and 19. §)."""
    filtered_internet: YesNo | None = None
    """The subscriber asks for the filtered service (Eht. 149/F. § (1))."""
    separate_information: YesNo | None = None
    """The subscriber was told separately of further fees and of repaying discounts, and accepts
    them (Ptk. 6:78. § (2), (3), 6:79. §)."""

    @property
    def is_business(self) -> bool:
        """An organisation, or a person who subscribes for a trade (Eht. 129. § (3))."""
        return self.type == "business" or self.individual is False


BIRTH = ("birth_name", "birth_place", "birth_date", "mother_name")
REPRESENTATIVE = tuple(f"representative_{field}" for field in ("name", "address", *BIRTH))
DECLARATIONS = (
    *("location_data", "marketing", "itemised_bill", "directory"),
    *("individual", "small_business", "deviation_consent", "e_notice", "early_start"),
    *("filtered_internet", "separate_information"),
)
ANSWERED_ON_PAPER = ("filtered_internet", "separate_information")
"""Declarations that a list may lack. They are then left open, to be answered at signing."""
