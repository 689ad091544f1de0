"""Writing the provider.toml of an imported provider."""

from collections.abc import Collection, Mapping

import tomlkit

from builder.importers.recovery.cover import ImportedCover
from builder.library.wording import Phrases
from builder.settings.fields import SOURCE_FORMAT
from builder.settings.provider import SERVICES

_OFFERED = ("name", "address", "tax_number", "company_number", "website", "email", "phone")
"""The keys of [company] that are always written, empty if need be, for the user to fill in."""


def provider_toml(
    parameters: Mapping[str, str], services: Collection[str], cover: ImportedCover, phrases: Phrases
) -> str:
    tables: dict[str, dict[str, object]] = {"company": dict.fromkeys(_OFFERED, "")}
    for name, value in parameters.items():
        table, _dot, key = name.rpartition(".")
        tables.setdefault("company" if table == "provider" else table, {})[key] = value
    tables["services"] = {service: service in services for service in SERVICES}
    titles = {"title": cover.title, "subtitle": cover.subtitle}
    tables["document"] = {key: text for key, text in titles.items() if text} | {"library": False}
    lines = [f"# {phrases('settings_note')}", f"format = {SOURCE_FORMAT}"]
    for table, values in tables.items():
        lines += ["", f"[{table}]", tomlkit.dumps(values).rstrip()]
    return "\n".join(lines) + "\n"
