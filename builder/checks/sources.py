"""Reads the lines of the source files that findings point into."""

from pathlib import Path

from builder.files.text import read_source
from builder.findings import Refusal

_TEXT_SUFFIXES = {".md", ".markdown", ".txt", ".text", ".toml", ".csv", ".html", ".htm", ".xhtml"}


class SourceFileLines:
    """The lines of the text files under `root`, by relative name. Each file is read once."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._lines: dict[str, list[str]] = {}

    def lines(self, name: str) -> list[str]:
        """The lines of the file `name`; none if it is absent, unreadable or not text."""
        if name not in self._lines:
            path = self.root / name
            try:
                is_text = path.suffix.lower() in _TEXT_SUFFIXES
                self._lines[name] = read_source(path, name).split("\n") if is_text else []
            except (Refusal, OSError):
                self._lines[name] = []
        return self._lines[name]

    def line(self, name: str, number: int) -> str:
        lines = self.lines(name)
        return lines[number - 1] if 0 < number <= len(lines) else ""
