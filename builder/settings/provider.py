"""The models of provider.toml (a provider's details and parameters) and of aszf.toml."""

from datetime import date
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field, WithJsonSchema

from builder.files.text import one_line
from builder.hungarian.numbers import format_number, parse_number
from builder.messages import _
from builder.settings.branding import Branding
from builder.settings.delivery import Delivery
from builder.settings.fields import (
    SOURCE_FORMAT,
    Format,
    Line,
    Name,
    Settings,
    TypedFloat,
    YesNo,
    added,
)
from builder.settings.retention import Retention, Seal

Service = Literal["internet", "phone", "tv", "mobile"]
SERVICES: tuple[Service, ...] = get_args(Service)


def _term(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(str(_term(entry)) for entry in value)
    if isinstance(value, int):
        return value
    if isinstance(value, TypedFloat):
        number = parse_number(value)
        # 1.10 may be a version or a clause, and as a number it would lose its last digit.
        return str(value) if number and value.endswith("0") else format_number(number)
    if isinstance(value, str | date):
        return one_line(str(value))
    raise ValueError(_("Write a text, number, amount, date, yes/no or a list of texts."))


Term = Annotated[
    bool | int | str | tuple[str, ...],
    BeforeValidator(_term),
    WithJsonSchema({"type": ["boolean", "number", "string", "array"]}),
]
"""The value of one parameter under [terms]: yes or no, a whole number, a text or a list of texts.

Decimal numbers and dates are kept as text.
"""


class Company(Settings):
    """The provider's company details, as its documents print them."""

    name: Name
    """The company's registered name."""
    short_name: Line = ""
    address: Line = ""
    """The address of the company's registered seat."""
    postal_address: Line = ""
    tax_number: Line = ""
    company_number: Line = ""
    bank_account: Line = ""
    website: Line = ""
    terms_url: Line = ""
    """The web address where the terms are published; the website if left out."""
    email: Line = ""
    phone: Line = ""
    audience: Literal["residential", "business", "both"] = "both"
    """Which customers the provider serves. It decides which clauses of the library are printed."""
    micro_enterprise: YesNo = False
    """Whether the provider is a micro-enterprise.

    Micro-enterprises are exempt from the accessibility act (2022. évi XVII.).
    """


class Contact(Settings):
    name: Line = ""
    address: Line = ""
    phone: Line = ""
    email: Line = ""
    hours: Line = ""


class Office(Contact):
    """A further customer service office, which must have an address."""

    address: Name


class Contacts(Settings):
    """Where subscribers reach the provider: customer service, faults, complaints and privacy."""

    customer_service: Contact = Contact()
    offices: tuple[Office, ...] = added(())
    """Further customer service offices, each under [[contacts.offices]]."""
    faults: Contact = Contact()
    complaints: Contact = Contact()
    """The contact for complaints. Give it only where it differs from customer service."""
    privacy: Contact = Contact()


class Services(Settings):
    """Which services the provider offers. The library prints only the clauses for these."""

    internet: YesNo = False
    phone: YesNo = False
    tv: YesNo = False
    mobile: YesNo = False


class Cover(Settings):
    """The [document] table: the title of the terms, and whether they use the clause library."""

    title: Line = ""
    """The title of the terms, in place of the standard one."""
    subtitle: Line = ""
    library: YesNo = True
    """Whether the shared clauses and annexes are used. An imported provider has only its own."""


class Provider(Settings):
    """provider.toml: one provider's details, services, parameters and other settings."""

    format: Format = SOURCE_FORMAT
    id: Line = ""
    """The provider's id. It is always taken from the name of the provider's folder."""
    company: Company
    contacts: Contacts = Contacts()
    services: Services = Services()
    document: Cover = Cover()
    terms: dict[str, Term] = Field(default_factory=dict)
    """The parameters that clauses use as terms.NAME. They override the defaults in aszf.toml."""
    confirmed: dict[str, Term] = added({})
    """The library's statements and defaults that the provider confirms as true of itself.

    Write a clause's id with true, or a default parameter's name with its value.
    """
    branding: Branding = Branding()
    retention: Retention = Retention()
    seal: Seal = Seal()
    delivery: Delivery = Delivery()


class Library(Settings):
    """aszf.toml: what all providers of a workspace share."""

    format: Format = SOURCE_FORMAT
    terms: dict[str, Term] = Field(default_factory=dict)
    """The default values of the parameters that clauses use as terms.NAME, for every provider."""
