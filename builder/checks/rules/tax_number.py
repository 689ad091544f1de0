"""Reports a tax number whose form or check digit is wrong."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.check_digits import has_valid_check_digit
from builder.checks.fault import Fault, ProseSpan, in_provider
from builder.messages import _

# "12345676-2-41", "HU12345676"
_FORM = re.compile(r"(\d{8})[-– ]{0,3}[1-5][-– ]{0,3}\d\d|HU ?(\d{8})")
# The last five characters of "adószám 12345676-2-41"
_TAIL = re.compile(r"-(?<=\D\d{8}-)\d-\d\d(?![\d-])")
# "adószám: 12345676 2 41"
_LOOSELY_TYPED = re.compile(r"adoszama?:? (?!\d{8}-\d-)(\d{8}[-– ]{0,3}\d[-– ]{0,3}\d\d)\b")


def find(analysis: Analysis) -> Iterator[Fault]:
    prose, setting = analysis.prose, analysis.document.provider.company.tax_number
    if setting and analysis.sources and not _is_valid(setting):
        yield Fault(in_provider("company", "tax_number"), _message(setting))
    spans = [(tail.start() - 8, tail.end()) for tail in _TAIL.finditer(prose.text)]
    spans += [typed.span(1) for typed in _LOOSELY_TYPED.finditer(prose.folded)]
    for start, end in spans:
        is_setting = (
            analysis.sources and prose.computed_in(start, end) and prose.text[start:end] == setting
        )
        if not is_setting and not _is_valid(prose.text[start:end]):
            yield Fault(ProseSpan(start, end), _message(prose.text[start:end]))


def _is_valid(number: str) -> bool:
    form = _FORM.fullmatch(number)
    return bool(form and has_valid_check_digit(form[1] or form[2]))


def _message(number: str) -> str:
    if _FORM.fullmatch(number):
        message = _('The tax number "{number}" fails its check digit. Look for a mistyped digit.')
    else:
        message = _('"{number}" is not a tax number. Write it like 12345676-2-41.')
    return message.format(number=number)
