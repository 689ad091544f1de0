"""What a rule reports. The runner adds the rule's name and finds the exact line."""

from dataclasses import dataclass

from builder.findings import Origin, Severity


@dataclass(frozen=True, slots=True)
class ProseSpan:
    """A span of `Prose.text`, the document's text as one string, at which a fault lies."""

    start: int
    end: int


@dataclass(frozen=True, slots=True)
class SettingKey:
    """A key in one of the provider's settings files, at which a fault lies."""

    file: str
    path: tuple[str, ...]


def in_plans(*path: str) -> SettingKey:
    return SettingKey("plans.toml", path)


def in_provider(*path: str) -> SettingKey:
    return SettingKey("provider.toml", path)


@dataclass(frozen=True, slots=True)
class Fault:
    """A problem that a rule found: its place, message and severity. It becomes a `Finding`."""

    place: ProseSpan | SettingKey | Origin
    message: str
    severity: Severity = "warning"
    """How grave the fault is.

    Faults in text are as a rule warnings, since an imported document must build as it is.
    """
