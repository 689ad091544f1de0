"""The build cache: tells whether a provider's built files are up to date with its sources."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from builder.files.atomic import write_file
from builder.files.outputs import WrittenFiles, file_hash, listed_hashes
from builder.findings import Finding
from builder.messages import language
from builder.version import VERSION
from builder.workspace import STARTER, TEMPLATES, Workspace

_RENDERING_PACKAGES = ("typst", "docxtpl", "python-docx", "markdown-it-py", "python-calamine")
_STAMP = ".built.json"


def tool_fingerprint() -> str:
    """A hash of all that shapes a build besides the workspace's sources.

    It covers the tool's version, the language of messages, the rendering packages' versions, and
    the shipped code, templates and wording: an installation from git changes under one version.
    """
    shipped = (Path(__file__).parents[1], TEMPLATES, STARTER / "wording")
    paths = sorted(path for folder in shipped for path in folder.rglob("*.*"))
    files = [file_hash(path) for path in paths if path.suffix != ".pyc" and path.is_file()]
    facts = [VERSION, language(), *map(version, _RENDERING_PACKAGES), *files]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


def source_fingerprint(workspace: Workspace, provider_id: str) -> str:
    """A hash of the names and contents of a provider's source files.

    Contents are hashed because a file's time and size can stay the same across an edit.
    """
    files = {workspace.name(path): file_hash(path) for path in workspace.source_files(provider_id)}
    return hashlib.sha256(json.dumps(files).encode()).hexdigest()


def save_stamp(paths: Iterable[Path]) -> str:
    """A quick hash of the files' times and sizes, which changes when one of them is saved.

    It only tells a watcher when to look again, not whether the contents differ.
    """
    facts = hashlib.sha256()
    for path in sorted(paths):
        try:
            stat = path.stat()
        except OSError:
            # Editors save by replacing a file, so it can be gone for a moment.
            continue
        facts.update(repr((path, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_size)).encode())
    return facts.hexdigest()


def cached_build(folder: Path, fingerprint: str) -> tuple[list[Path], list[Finding]] | None:
    """The files and warnings of the last build in `folder`, if that build is still up to date.

    None if its inputs had another `fingerprint`, or if one of its files was changed or removed.
    """
    try:
        stamp = json.loads((folder / _STAMP).read_bytes())
        if stamp["inputs"] != fingerprint:
            return None
        if any(file_hash(folder / name) != digest for name, digest in stamp["outputs"].items()):
            return None
        return [folder / name for name in stamp["outputs"]], [
            Finding(**finding) for finding in stamp["findings"]
        ]
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None


def last_outputs(folder: Path) -> WrittenFiles:
    """The names and hashes of the files that the last build wrote into `folder`.

    A folder that version 0.1.0 built has no other record of which files are the tool's.
    """
    return listed_hashes(folder / _STAMP, "outputs")


def record_build(
    folder: Path, fingerprint: str, files: dict[str, bytes], found: list[Finding]
) -> None:
    """Record a build in `folder`: its inputs' fingerprint, its files' hashes and its warnings."""
    outputs = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    stamp = {"inputs": fingerprint, "outputs": outputs, "findings": list(map(asdict, found))}
    write_file(folder / _STAMP, json.dumps(stamp))
