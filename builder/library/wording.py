"""Finds and reads the wording files: the Hungarian text that is not part of any clause.

They lie in `aszf_source/wording/`. A provider's own file overrides the workspace's shared one, and
that overrides the one that ships with the tool, so a workspace holds only what it changes.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from builder.files.text import clean, read_text
from builder.findings import Origin, Refusal, refusal, suggestion
from builder.hungarian.articles import article
from builder.library.base import known_bases
from builder.messages import _
from builder.model.values import Value, format_value
from builder.settings.toml import line_of, parse_toml
from builder.workspace import STARTER, Workspace

PRINTED_IN_TERMS = ("clauses.toml", "document.toml")
"""The wording files whose phrases are printed in the terms themselves.

A workspace's copy of these is used even where the tool ships a newer one, since an upgrade must not
change the terms.
"""

# A placeholder with the undecided article before it, if any: "{plan}", "A(z) „{plan}"
_PLACEHOLDER = re.compile(r"(?:\b([Aa])\(z\) ([„(]?))?\{(\w+)\}")


def wording_files(workspace: Workspace | None, provider_id: str, name: str) -> list[Path]:
    """The paths of `wording/<name>` in order of precedence: provider's, shared, shipped.

    A workspace's unedited copy of an older shipped file is left out, so that the newer one is used.
    """
    shipped = STARTER / "wording" / name
    if not workspace:
        return [shipped]
    own = workspace.layers(provider_id, f"wording/{name}")
    return [*(path for path in own if not _is_outdated_copy(workspace, path, shipped)), shipped]


def _is_outdated_copy(workspace: Workspace, path: Path, shipped: Path) -> bool:
    """Whether a workspace's wording file is an unedited copy of an older shipped version."""
    if path.name in PRINTED_IN_TERMS:
        return False
    try:
        words = read_text(path, str(path))
        if words == read_text(shipped, shipped.name):
            return False
    except Refusal:
        return False  # The fault is reported when the file is read for use.
    name = f"aszf_source/wording/{path.name}"
    return any(words.encode() == base.files.get(name) for base in known_bases(workspace))


@dataclass(frozen=True, slots=True)
class Phrases:
    """The short Hungarian texts of one wording file, by key. Call it to get a text filled in.

    `phrases("fee.rise", plan="Alap")` replaces `{plan}` in the text "fee.rise", and turns an `a(z)`
    before it into "a" or "az".
    """

    texts: Mapping[str, str]
    files: Mapping[str, str]
    """The name of the file that each phrase came from, by the phrase's key."""

    def __call__(self, key: str, /, **values: Value) -> str:
        def fill(match: re.Match[str]) -> str:
            initial, bracket, name = match.groups()
            if name not in values:
                message = _('The phrase "{key}" has no value "{name}". Use one of: {known}.')
                message = message.format(key=key, name=name, known=", ".join(values) or "-")
                raise refusal(
                    "wording", message + suggestion(name, values), Origin(self.files[key])
                )
            words = format_value(values[name])
            return f"{initial}{article(words)[1:]} {bracket}{words}" if initial else words

        return _PLACEHOLDER.sub(fill, self.texts[key])


def load_phrases(name: str, workspace: Workspace | None = None, provider_id: str = "") -> Phrases:
    """Read the phrases of `wording/<name>.toml`, each from the file with the highest precedence.

    A key inside a TOML table is named "table.key".
    """
    texts: dict[str, str] = {}
    files: dict[str, str] = {}
    for path in reversed(wording_files(workspace, provider_id, f"{name}.toml")):
        file = workspace.name(path) if workspace else str(path)
        source = read_text(path, file)
        for key, phrase in _flatten(parse_toml(source, file)).items():
            if not isinstance(phrase, str):
                message = f"{key}: " + _("This must be text. Put it between quotation marks.")
                raise refusal("wording", message, Origin(file, line_of(source, key.split("."))))
            texts[key], files[key] = clean(phrase), file
    return Phrases(texts, files)


def _flatten(table: Mapping[str, object], prefix: str = "") -> dict[str, object]:
    flat: dict[str, object] = {}
    for key, value in table.items():
        if isinstance(value, dict):
            flat |= _flatten(value, f"{prefix}{key}.")
        else:
            flat[prefix + key] = value
    return flat
