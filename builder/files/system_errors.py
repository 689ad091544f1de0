"""Translates the English errors of the operating system and of the TOML parser for the user."""

import errno

from builder.findings import Finding, Origin, error
from builder.messages import _


def file_fault(fault: OSError) -> Finding:
    """The error to show the user when a file could not be read or written."""
    message = _(
        "{reason}. Check the file's permissions, that no other program holds it open, "
        "and that the disk is not full; then run the command again."
    ).format(reason=system_reason(fault))
    return error("file-system", message, Origin(str(fault.filename or "")))


def system_reason(fault: OSError) -> str:
    """The reason for a file or network error in the user's language, without a full stop.

    An error that has no translation keeps the system's own words.
    """
    import socket

    if isinstance(fault, socket.gaierror):
        return _("The server's name was not found")
    if isinstance(fault, TimeoutError) or str(fault).endswith("timed out"):
        return _("The connection timed out")
    if str(fault).startswith("Connection unexpectedly closed"):
        return _("Connection unexpectedly closed")
    # The numbers of other libraries' errors, such as OpenSSL's, are not the system's.
    number = fault.errno if type(fault).__module__ == "builtins" else None
    reasons: dict[int | None, str] = {
        errno.EACCES: _("Permission denied"),
        errno.EPERM: _("Permission denied"),
        errno.ENOENT: _("No such file or directory"),
        errno.EEXIST: _("A file of this name is in the way"),
        errno.EISDIR: _("This is a folder, not a file"),
        errno.ENOTDIR: _("A file stands where a folder is needed"),
        errno.ENOTEMPTY: _("The folder is not empty"),
        errno.ENAMETOOLONG: _("File name too long"),
        errno.ELOOP: _("Too many levels of symbolic links"),
        errno.ENOSPC: _("No space left on device"),
        errno.EROFS: _("Read-only file system"),
        errno.EBUSY: _("Another program is using it"),
        errno.EIO: _("Input/output error"),
        errno.ECONNREFUSED: _("Connection refused"),
        errno.ECONNRESET: _("Connection unexpectedly closed"),
        errno.ENETUNREACH: _("The server cannot be reached"),
        errno.EHOSTUNREACH: _("The server cannot be reached"),
    }
    return reasons.get(number) or (fault.strerror or str(fault)).rstrip(".")


def toml_reason(fault: Exception) -> str:
    """The reason for a TOML syntax error, as a short phrase in the user's language.

    tomllib's errors can be told apart only by their words, which vary with the version of Python.
    """
    words = str(fault)
    reasons = {
        ("Cannot ", "Duplicate "): _("the name is given twice"),
        ("Invalid date",): _("there is no such date"),
        ("Invalid value",): _("the value is missing, or lacks its quotation marks"),
        ("Expected newline",): _("something more follows the value"),
        ("Expected '='",): _("= is missing, or the name has a space or an accent"),
        ("Unclosed ", "Expected ']"): _("a bracket or a comma is missing"),
        ("Unterminated ", "Illegal character '\\n'", 'Expected "'): _("a quotation is not closed"),
        ("Unescaped ", "Invalid hex", "Escaped "): _("a backslash must be doubled"),
        ("Illegal character", "Found invalid"): _("it holds an invisible control character"),
        ("Invalid statement", "Invalid initial"): _("the name is missing or has a wrong character"),
    }
    known = (reason for starts, reason in reasons.items() if words.startswith(starts))
    return next(known, _("it cannot be read"))
