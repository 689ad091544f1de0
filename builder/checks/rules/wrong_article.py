"""Reports the wrong article before a number: "az 6. pont", "a 1. melléklet", "a e) pont"."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan
from builder.hungarian.articles import article
from builder.messages import _
from builder.model import Article, Parameter, Reference
from builder.text.prose import Prose

# The space after the article in "lásd a 6." or "lásd az e)". A space is far quicker to search for
# than a word boundary.
_NUMBER = re.compile(r" (?=[\d(IVX]|[a-z][a-z]?\))(?:(?<=[\s(][Aa] )|(?<=[\s(][Aa]z ))")
# The article in "lásd az " or "(a "
_ARTICLE = re.compile(r"(?<=[\s(])[Aa]z? $")
# "6.1. pont", "(2) és (3) bekezdés", "2003. évi"
_CITED = re.compile(
    r"(?:\d+(?:[./]\w+)*\.?|[ivx]+\.|\(\d+[a-z]?\.?\)|[a-z]{1,2}\))(?:[,–-] ?\S+| es \S+)* ?"
    r"(?:sz\b|szamu|(?:al)?pont(?!o[sz])|fejezet|melleklet|fuggelek|tablazat|bek|§|cikk|evi\b)"
)
# A number that is surely read with a vowel first: "5 nap", "1 hónap", "1 000 Ft". Short codes are
# read in pairs or digit by digit, and are left out: "1414", "1/234-7000", "1-800".
_QUANTITY = re.compile(r"\(?(?:5|1(?![\d/-])(?! \d)|1 \d{3}\b(?![ -]\d\d\b)|1\d{3}(?= ?Ft|\. ))")


def find(analysis: Analysis) -> Iterator[Fault]:
    prose = analysis.prose
    computed = {words.start: words.node for words in prose.computed}
    starts = {space.end() for space in _NUMBER.finditer(prose.text)} | computed.keys()
    for start in sorted(starts):
        typed = _ARTICLE.search(prose.text, max(start - 3, 0), start)
        if not typed or typed.start() in computed or isinstance(computed.get(start), Article):
            continue
        word, right = typed[0].strip(), article(prose.text[start : start + 40])
        if word.lower() == right or not _is_article(prose, typed, computed.get(start)):
            continue
        if start in computed and analysis.sources:
            message = _('"{text}" has the wrong article. Write "{initial}(z)" to have it chosen.')
        else:
            message = _('"{text}" has the wrong article. Write "{right}".')
        quote = prose.quote(typed.start(), start + 1, words_after=2)
        message = message.format(text=quote, right=word[0] + right[1:], initial=word[0])
        yield Fault(ProseSpan(typed.start(), start + 1), message)


def _is_article(prose: Prose, typed: re.Match[str], node: object) -> bool:
    """Whether a typed "a" or "az" is surely the article of the number or parameter after it."""
    start = typed.end()
    if isinstance(node, Reference) or _CITED.match(prose.folded, start):
        return True
    # "az" is also a pronoun ("ha az 30 napon belül megszűnik"), and "A" names a package.
    if "z" in typed[0] or (typed[0] == "A " and prose.text[typed.start() - 2].isalnum()):
        return False
    if isinstance(node, Parameter) and node.text[:1].isalpha():
        return True
    return bool(_QUANTITY.match(prose.text, start))
