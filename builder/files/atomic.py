"""Writes a file or a folder atomically: whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


def write_file(path: Path, content: bytes | str, *, private: bool = False) -> Path:
    """Replace `path` in one step. Text is UTF-8; a private file is readable by its owner only."""
    with staged_file(path, private=private) as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return path


def write_folder(folder: Path, files: Mapping[Path, bytes]) -> Path:
    """Make a new folder with all of `files`, or with none of them."""
    with staged_folder(folder, within=folder.parent) as partial:
        for name, content in files.items():
            (partial / name).parent.mkdir(parents=True, exist_ok=True)
            (partial / name).write_bytes(content)
    return folder


@contextmanager
def staged_file(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """Yield a temporary file to write, which replaces `path` if the `with` block raises nothing."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = _partial(path.parent)
    mode = 0o600 if private else 0o666
    try:
        with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
        partial.replace(path)
    except OSError as fault:
        _name_target_in_error(path, partial, fault)
        raise
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def staged_folder(folder: Path, *, within: Path) -> Iterator[Path]:
    """Yield a temporary path in `within`, to be made into a folder and filled.

    It is renamed to `folder` if the `with` block raises nothing, and removed otherwise.
    """
    partial = _partial(within)
    try:
        yield partial
        folder.parent.mkdir(exist_ok=True)
        partial.rename(folder)
    except OSError as fault:
        _name_target_in_error(folder, partial, fault)
        raise
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def _partial(parent: Path) -> Path:
    return parent / f".{secrets.token_hex(6)}.partial"


def _name_target_in_error(target: Path, partial: Path, fault: OSError) -> None:
    """Make an error about the temporary `partial` name `target`, the file that the user knows."""
    if str(fault.filename or partial).startswith(str(partial)):
        fault.filename = str(target)
