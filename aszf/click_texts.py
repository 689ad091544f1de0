"""The texts that click prints by itself: headings of the help, and mistakes in a command line."""

import gettext
import os

from builder.messages import DOMAIN, LOCALE_FOLDER, _, language, ngettext


def translate_click() -> None:
    """Point Python's default gettext domain, which click asks, at our catalogue."""
    if language() == "hu":
        os.environ["LANGUAGE"] = "hu"
        gettext.bindtextdomain(DOMAIN, LOCALE_FOLDER)
        gettext.textdomain(DOMAIN)


def click_texts() -> tuple[str, ...]:
    """List click's own messages, only so that they are extracted into our translation catalogue."""
    return (
        _("Usage:"),
        _("Options"),
        _("Commands"),
        _("Positional arguments"),
        _("Show this message and exit."),
        _("required"),
        _("default: {default}"),
        _("Aborted!"),
        _("Error: {message}"),
        _("Try '{command} {option}' for help."),
        _("Missing command."),
        _("Missing argument"),
        _("Missing option"),
        _("No such command {name!r}."),
        _("No such option {name!r}."),
        ngettext("Did you mean {possibility}?", "(Did you mean one of: {possibilities}?)", 1),
        ngettext(
            "Got unexpected extra argument ({args})", "Got unexpected extra arguments ({args})", 1
        ),
        _("Option {name!r} does not take a value."),
        ngettext(
            "Option {name!r} requires an argument.",
            "Option {name!r} requires {nargs} arguments.",
            1,
        ),
        _("Invalid value: {message}"),
        _("Invalid value for {param_hint}: {message}"),
        _("Choose from:\n\t{choices}"),
        ngettext("{value!r} is not {choice}.", "{value!r} is not one of {choices}.", 1),
        _("{value!r} is not a valid {number_type}."),
        _("{value} is not in the range {range}."),
        _("file"),
        _("directory"),
        _("path"),
        _("{name} {filename!r} does not exist."),
        _("{name} {filename!r} is a file."),
        _("{name} {filename!r} is a directory."),
        _("{name} {filename!r} is not readable."),
        _("Shell completion is not supported for Bash versions older than 4.4."),
        _("Couldn't detect Bash version, shell completion is not supported."),
    )
