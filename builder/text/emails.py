"""Validates the e-mail addresses that notices are sent from and to."""

import re
from functools import lru_cache

# RFC 5321 4.1.2, Dot-string. Quoted and non-ASCII local parts are not carried by every server.
_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_LOCAL_PART = re.compile(rf"{_ATOM}(?:\.{_ATOM})*")


def email_address(text: str) -> str:
    """Return the address as SMTP carries it, or "" if `text` is not one valid address."""
    local, _at, domain = text.rpartition("@")
    # Mail programs decode "=?…?=" even where RFC 2047 forbids it, and would show another address.
    if len(local) > 64 or "=?" in local or not _LOCAL_PART.fullmatch(local):
        return ""
    domain = _domain(domain)
    return f"{local}@{domain}" if domain and len(local) + len(domain) < 254 else ""


@lru_cache(maxsize=65536)
def _domain(text: str) -> str:
    """The ASCII (IDNA) form of an e-mail domain; "" if it is invalid or has no dot."""
    # The validator is slow and domains repeat, so it sees each one once. It makes no DNS query.
    from email_validator import EmailNotValidError, validate_email

    try:
        valid = validate_email(f"a@{text}", check_deliverability=False, test_environment=True)
    except EmailNotValidError:
        return ""
    return valid.ascii_domain if "." in valid.ascii_domain else ""
