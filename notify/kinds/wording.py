"""Finding a kind's wording file and rule by its name."""

import re
from dataclasses import dataclass
from typing import Any

from builder.files.text import read_text
from builder.findings import refusal, suggestion
from builder.library.wording import wording_files
from builder.messages import _
from builder.settings.provider import Provider
from builder.workspace import Workspace
from notify.delivery.notices import CHANGE
from notify.kinds.own import OwnNotice, split_settings
from notify.kinds.rule import Rule
from notify.kinds.rules import RULES
from notify.kinds.tariffs import Tariffs

KIND_NAME = re.compile(r"[a-z][a-z0-9-]{0,47}")
"""The pattern of a kind's name, like "best-tariff".

The name is also that of its campaign's folder. The folders of changes start with a digit instead.
"""


def kind_names(workspace: Workspace, provider_id: str) -> list[str]:
    """The names of the kinds of notice that a provider can send: the law's, then its own."""
    folders = (workspace.source, workspace.provider_folder(provider_id))
    own = {path.stem for folder in folders for path in folder.glob("wording/notices/*.md")}
    return [*RULES, *sorted(filter(KIND_NAME.fullmatch, own - {*RULES, CHANGE}))]


def require_kind(workspace: Workspace, provider_id: str, name: str) -> None:
    if name not in (known := kind_names(workspace, provider_id)):
        message = _(
            'There is no kind of notice "{name}". Choose from: {known}. One of your own is '
            "aszf_source/wording/notices/NAME.md, named in small letters without accents."
        ).format(name=name, known=", ".join([CHANGE, *known]))
        raise refusal("unknown-kind", message + suggestion(name, known))


@dataclass(frozen=True, slots=True)
class KindWording:
    """The wording file of one kind of notice: the kind's name, the file's name and its content."""

    name: str
    file: str
    source: str

    @classmethod
    def load(cls, workspace: Workspace, provider_id: str, name: str) -> "KindWording":
        require_kind(workspace, provider_id, name)
        path = wording_files(workspace, provider_id, f"notices/{name}.md")[0]
        return cls(name, workspace.name(path), read_text(path, workspace.name(path)))

    @property
    def text(self) -> str:
        """The notice's text, without the settings that an own notice's file starts with."""
        return self.source if self.name in RULES else split_settings(self.source, self.file)[1]

    def rule(self, provider: Provider, tariffs: Tariffs) -> Rule[Any]:
        if self.name in RULES:
            return RULES[self.name](provider, tariffs)
        return OwnNotice(provider, tariffs, self.source, self.file)
