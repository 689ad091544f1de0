"""The check rules, one to a module, listed in `RULES` by the name that findings show.

Each module's `find` takes an `Analysis` and yields a `Fault` for each problem. The rules do not
depend on each other. Most patterns match folded text, in lower case and without accents; the
examples beside them are spelled as in a document.
"""

from collections.abc import Callable, Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.checks.rules import (
    bank_account,
    dangling_reference,
    discount_too_large,
    empty_clause,
    fee_period,
    fixed_term,
    long_term_price,
    missing_authority,
    missing_content,
    missing_fee,
    missing_speed,
    net_and_gross,
    no_indefinite,
    number_sequence,
    parameter_limit,
    placeholder,
    plan_service,
    prepaid_plan,
    repealed_law,
    short_exit,
    short_notice,
    speed_order,
    tax_number,
    term_defined_twice,
    term_unused,
    termination_period,
    two_prices,
    typed_reference,
    unconfirmed_default,
    unknown_cover,
    unlawful_fee,
    unprinted_offer,
    wrong_accent,
    wrong_article,
)

RULES: dict[str, Callable[[Analysis], Iterator[Fault]]] = {
    "dangling-reference": dangling_reference.find,
    "typed-reference": typed_reference.find,
    "wrong-article": wrong_article.find,
    "number-sequence": number_sequence.find,
    "empty-clause": empty_clause.find,
    "term-defined-twice": term_defined_twice.find,
    "term-unused": term_unused.find,
    "placeholder": placeholder.find,
    "wrong-accent": wrong_accent.find,
    "missing-content": missing_content.find,
    "unknown-cover": unknown_cover.find,
    "missing-authority": missing_authority.find,
    "repealed-law": repealed_law.find,
    "short-notice": short_notice.find,
    "short-exit": short_exit.find,
    "termination-period": termination_period.find,
    "parameter-limit": parameter_limit.find,
    "unconfirmed-default": unconfirmed_default.find,
    "fixed-term": fixed_term.find,
    "long-term-price": long_term_price.find,
    "no-indefinite": no_indefinite.find,
    "unlawful-fee": unlawful_fee.find,
    "fee-period": fee_period.find,
    "prepaid-plan": prepaid_plan.find,
    "unprinted-offer": unprinted_offer.find,
    "net-and-gross": net_and_gross.find,
    "two-prices": two_prices.find,
    "discount-too-large": discount_too_large.find,
    "plan-service": plan_service.find,
    "speed-order": speed_order.find,
    "missing-fee": missing_fee.find,
    "missing-speed": missing_speed.find,
    "tax-number": tax_number.find,
    "bank-account": bank_account.find,
}
