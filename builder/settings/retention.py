"""The [retention] and [seal] tables of provider.toml: keeping and sealing released versions."""

from functools import partial
from typing import Annotated

from pydantic import AfterValidator

from builder.messages import _
from builder.settings.fields import Count, Line, Settings

PUBLIC_YEARS = 2
"""The fewest years for which a superseded version must stay published (Eszr. 10. § (5))."""

KEEP_YEARS = 5
"""The fewest years for which a superseded version is kept in the archive.

2/2015. (III. 30.) NMHH rendelet 3. § (3), repealed but still promised; Fgytv. 17/B. § (11).
"""

_MOST_YEARS = 100


def _years(least: int, value: int) -> int:
    if not least <= value <= _MOST_YEARS:
        message = _("This period can be raised but not lowered. Write {least} to {most} years.")
        raise ValueError(message.format(least=least, most=_MOST_YEARS))
    return value


class Retention(Settings):
    """How long superseded versions stay on the public site and in the archive."""

    public_years: Annotated[Count, AfterValidator(partial(_years, PUBLIC_YEARS))] = PUBLIC_YEARS
    """Years for which a superseded version stays on the site, from its last day; at least 2."""
    keep_years: Annotated[Count, AfterValidator(partial(_years, KEEP_YEARS))] = KEEP_YEARS
    """Years for which a superseded version is kept before it may be pruned; at least 5.

    A version that is still on the site is kept in any case.
    """


class Seal(Settings):
    """The electronic seal (digital signature) that is put on released PDFs."""

    certificate: Line = ""
    """The path of the seal's PKCS#12 file, from the workspace's folder and outside aszf_source.

    Its password is read from the environment variable ASZF_SEAL_PASSWORD.
    """
