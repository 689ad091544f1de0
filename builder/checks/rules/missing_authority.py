"""Reports a consumer body given without its address or phone number: Eszr. 10. § (6) hb)."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_provider
from builder.messages import _

_SETTINGS = ("consumer_authority", "consumer_centre")
# "9991 Mintaváros"
_POSTAL_CODE = re.compile(r"\b\d{4},? [^\W\d]")
# "+36 1 555 0190"
_PHONE = re.compile(r"(?:\+ ?36|\b06)(?:[ ()/-]*\d){8}")


def find(analysis: Analysis) -> Iterator[Fault]:
    provider = analysis.document.provider
    if not provider.document.library or analysis.is_business_only:
        return
    for name in (name for name in _SETTINGS if name in provider.terms):
        given = str(provider.terms[name])
        if not (_POSTAL_CODE.search(given) and _PHONE.search(given)):
            message = _(
                "The terms must give this body's address and telephone number "
                "(Eszr. 10. § (6) hb)). Write them in `{name}` under [terms] in provider.toml."
            )
            yield Fault(in_provider("terms", name), message.format(name=name))
