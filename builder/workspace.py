"""The layout of a workspace, the folder that holds `aszf_source/`."""

import re
from dataclasses import dataclass
from pathlib import Path

from builder.findings import Origin, refusal, suggestion
from builder.messages import _

STARTER = Path(__file__).parent.parent / "aszf_source"
"""The folder of the clause library, samples and wording that ship with the tool."""

TEMPLATES = Path(__file__).parent.parent / "templates"

_LITTER = re.compile(
    r"desktop\.ini|(eh)?thumbs\.db"  # Windows Explorer
    r"|\.DS_Store|\._.+"  # the Finder
    r"|~\$.+|~WR[A-Z]\d+\.tmp"  # Word and Excel: ~$ver-letter.docx, ~WRL0001.tmp
    r"|\.~lock\..+#",  # LibreOffice
    re.IGNORECASE,
)


def is_system_litter(name: str) -> bool:
    """Whether a path names a stray system file, such as .DS_Store or Word's ~$lock file.

    `name` has forward slashes, and only its last part is looked at.
    """
    return bool(_LITTER.fullmatch(name.rpartition("/")[2]))


@dataclass(frozen=True, slots=True)
class Workspace:
    """A user's folder of sources, archive and built files, with the paths inside it."""

    root: Path

    @classmethod
    def open(cls, folder: Path | str = ".") -> "Workspace":
        """Return the workspace that is, or encloses, `folder`."""
        start = Path(folder).resolve()
        for root in (start, *start.parents) if start.is_dir() else ():
            if (root / "aszf_source").is_dir():
                return cls(root)
        message = _(
            "There is no aszf_source folder here. Start with `aszf init DIR` or `aszf import "
            "FILE -p ID`, or name the workspace with -C."
        )
        raise refusal("no-workspace", message, Origin(str(start)))

    @property
    def source(self) -> Path:
        return self.root / "aszf_source"

    @property
    def archive(self) -> Path:
        return self.root / "aszf_archive"

    @property
    def build(self) -> Path:
        return self.root / "build"

    @property
    def private(self) -> Path:
        """The folder for subscribers' personal data, which is kept out of git."""
        return self.root / "aszf_private"

    def provider_folder(self, provider_id: str) -> Path:
        return self.source / "providers" / provider_id

    def provider_ids(self, chosen: str | None = None) -> list[str]:
        """Return every provider's id, or just `chosen`, which must exist."""
        known = sorted(path.parent.name for path in self.source.glob("providers/*/provider.toml"))
        if not known:
            message = _("This workspace has no provider. Add one with `aszf provider add ID`.")
            raise refusal("unknown-provider", message)
        if chosen is not None and chosen not in known:
            message = _('There is no provider "{id}". Choose from: {known}.')
            message = message.format(id=chosen, known=", ".join(known))
            raise refusal("unknown-provider", message + suggestion(chosen, known))
        return known if chosen is None else [chosen]

    def only_provider(self, chosen: str | None) -> str:
        """The id of the one provider to work on: `chosen`, or else the workspace's only one.

        Refuses where none is chosen and the workspace has several.
        """
        known = self.provider_ids(chosen)
        if len(known) > 1:
            message = _("This works on one provider. Add -p with one of: {known}.")
            raise refusal("unknown-provider", message.format(known=", ".join(known)))
        return known[0]

    def name(self, path: Path) -> str:
        """A path as messages show it: relative to the workspace if inside it, else unchanged."""
        return path.relative_to(self.root).as_posix() if self.root in path.parents else str(path)

    def inside(self, path: Path, origin: Origin, provider_id: str = "") -> Path:
        """Return `path` resolved, refusing one that leaves `aszf_source/` by `..` or by a link.

        With `provider_id`, a hidden file and another provider's file are refused too: a release
        stores, and the build cache watches, only that provider's `source_files`.
        """
        real = path.resolve()
        if not real.is_relative_to(self.source.resolve()):
            message = _('"{path}" lies outside aszf_source. Copy the file into that folder.')
            raise refusal("outside-workspace", message.format(path=self.name(path)), origin)
        path = self.source / real.relative_to(self.source.resolve())
        foreign = path.is_relative_to(self.source / "providers") and not path.is_relative_to(
            self.provider_folder(provider_id)
        )
        if provider_id and (foreign or self.is_litter(path)):
            message = _(
                '"{path}" is hidden or belongs to another provider. Move it to a shared folder '
                "or to this provider's."
            )
            raise refusal("outside-workspace", message.format(path=self.name(path)), origin)
        return path

    def layers(self, provider_id: str, relative: str) -> list[Path]:
        """The existing versions of a file: the provider's own first, then the shared one."""
        paths = (self.provider_folder(provider_id) / relative, self.source / relative)
        return [self.inside(path, Origin(self.name(path))) for path in paths if path.is_file()]

    def source_files(self, provider_id: str) -> list[Path]:
        """Every source that can shape this provider's documents: its own and the shared ones."""
        providers, own = self.source / "providers", self.provider_folder(provider_id)
        shared = (entry for entry in self.source.iterdir() if entry != providers)
        paths = (path for entry in (*shared, own) for path in (entry, *entry.rglob("*")))
        return sorted(
            (path for path in paths if path.is_file() and not self.is_litter(path)), key=self.name
        )

    def is_litter(self, path: Path) -> bool:
        """Whether a path under `aszf_source/` is to be ignored, since it is no source file.

        Such are hidden files, editors' lock and backup files, and file managers' own files.
        """
        return any(
            part.startswith((".", "#")) or part.endswith("~") or is_system_litter(part)
            for part in path.relative_to(self.source).parts
        )
