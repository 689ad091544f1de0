"""Translates help, findings and errors into the user's language, English or Hungarian.

The documents that the tool builds are always Hungarian.
"""

import gettext
import os
import sys
from functools import cache
from pathlib import Path

DOMAIN = "aszf"
LOCALE_FOLDER = Path(__file__).parent / "locale"

_WINDOWS_HUNGARIAN = 0x040E


def language() -> str:
    """Return "hu" under `ASZF_LANG=hu` or a Hungarian locale, else "en"."""
    for variable in ("ASZF_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if setting := os.environ.get(variable):
            # LANGUAGE may list several, in order of preference.
            wanted = (name[:2] for name in setting.lower().split(":"))
            return next((code for code in wanted if code in ("hu", "en")), "en")
    return "hu" if _windows_language() == _WINDOWS_HUNGARIAN else "en"


def _windows_language() -> int | None:
    """The id of the user's display language on Windows; None on other systems.

    Windows sets none of the locale's environment variables.
    """
    if sys.platform == "win32":
        import ctypes

        return int(ctypes.windll.kernel32.GetUserDefaultUILanguage())
    return None


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation(DOMAIN, LOCALE_FOLDER, [code], fallback=True)


def _(message: str) -> str:
    """Translate a message. Fill its `{names}` afterwards, with `.format`."""
    return _catalogue(language()).gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(language()).ngettext(singular, plural, count)
