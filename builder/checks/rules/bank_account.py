"""Reports a bank account or IBAN whose form or check digits are wrong."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.check_digits import has_valid_check_digit
from builder.checks.fault import Fault, ProseSpan, in_provider
from builder.messages import _

# "12345676-12345676", "HU00 1234 5676 1234 5676 0000 0000"
_ACCOUNT = re.compile(
    r"\bHU\d\d(?: ?\d{4}){6}\b|(?<![\d-])\d{8}(?:(?: ?[-–] ?| )?\d{8}){1,2}(?![\d-])"
)
# "DE00 1234 5678 9012 3456 78"
_FOREIGN_IBAN = re.compile(r"(?!HU)[A-Z]{2}\d\d(?: ?[A-Z\d]){11,30}")
# "számlaszám", "bankszámla", "IBAN"
_MENTION = re.compile(r"szaml(?:a ?szam|ank|aja|ara)|bankszaml|penzforgalmi|iban")
_LOOK_AHEAD = 160
"""A number is taken for an account if it starts within this many characters of a mention."""


def find(analysis: Analysis) -> Iterator[Fault]:
    prose, setting = analysis.prose, analysis.document.provider.company.bank_account
    if setting and analysis.sources:
        account = _ACCOUNT.search(setting) or _FOREIGN_IBAN.search(setting)
        if not account:
            message = _('"{number}" is not a bank account. Write 2 or 3 groups of 8 digits.')
            yield Fault(in_provider("company", "bank_account"), message.format(number=setting))
        elif not _is_valid(account[0]):
            yield Fault(in_provider("company", "bank_account"), _message(account[0]))
    spans = {
        account.span()
        for mention in _MENTION.finditer(prose.folded)
        for account in _ACCOUNT.finditer(
            prose.text, mention.end(), mention.end() + _LOOK_AHEAD + 40
        )
        if account.start() < mention.end() + _LOOK_AHEAD
    }
    for start, end in sorted(spans):
        number = prose.text[start:end]
        is_setting = analysis.sources and prose.computed_in(start, end) and number in setting
        if not is_setting and not _is_valid(number):
            yield Fault(ProseSpan(start, end), _message(number))


def _is_valid(number: str) -> bool:
    """Whether the check digits of a bank account or IBAN are right.

    The bank's eight digits and the rest each end in a check digit; an IBAN adds ISO 13616's.
    """
    signs = re.sub(r"\W", "", number)
    if signs[0].isalpha():
        if int("".join(str(int(sign, 36)) for sign in signs[4:] + signs[:4])) % 97 != 1:
            return False
        return not signs.startswith("HU") or _is_valid(signs[4:])
    return has_valid_check_digit(signs[:8]) and has_valid_check_digit(signs[8:])


def _message(number: str) -> str:
    message = _('The bank account "{number}" fails its check digits. Look for a mistyped digit.')
    return message.format(number=number)
