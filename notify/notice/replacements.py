"""Makes short quotations of what changed: „30 napon belül” helyett „60 napon belül”."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from builder.text.quantities import quantities
from notify.diff.changes import Edit

MOST_DIFFERING_CHARACTERS = 60
"""The most characters that may differ in a quoted replacement."""

FEWEST_LETTERS = 3
"""A quotation with fewer letters than this is widened by the words around it."""

LONG_NUMBER = 10
"""A number of at least this many characters, such as a telephone number, is quoted alone."""

MOST_WORDS_BETWEEN = 3
"""Two differences with at most this many unchanged words between them are quoted as one."""

# "A nyitvatartás ideje: HP 8:" is a label and the start of its value.
_LABELLED = re.compile(r"(?P<label>(?:[^\s:.]+ ){2,9}[^\s:.]+): (?P<value>[^:]{0,24}(?::\S*)?)")
# The rest of "+36 1 555 0100" or "2027. 01. 31.", read away from the difference.
_DIGIT_GROUPS = re.compile(r"(?: [+(.)]*\d[\d().+/-]*(?=[\s,;]|$))*")
# The word after a period of time: " belül" in "30 napon belül", " elteltével"
_POSTPOSITION = re.compile(r" (?:belül\w*|alatt\w*|előtt\w*|után\w*|korábban|előre|elteltével)\b")
# " visszafizeti.": the one word that finishes the sentence.
_LAST_WORD = re.compile(r" [^\W\d]+(?=[.;]?$|\. )")


@dataclass(frozen=True, slots=True)
class Replacement:
    """One difference in a text, as the old words and the new words to quote."""

    old: str
    new: str
    label: str = field(default="", compare=False)
    """The words before the colon, if the line is like "Az ügyfélszolgálat nyitvatartása: 8–16"."""
    is_brief: bool = True
    """Whether the two sides are short enough to quote as „old” helyett „new”."""

    @property
    def sentence(self) -> str:
        """The text, if whole sentences are only added or only removed; otherwise ""."""
        words = "" if self.old and self.new else self.old + self.new
        return words if words[:1].isupper() and re.fullmatch(r".+ .+[.!]", words) else ""


def figures_differ(old: str, new: str) -> bool:
    before, after = ([one.meaning for one in quantities(side)] for side in (old, new))
    return before != after


def replacements(edits: Sequence[Edit]) -> list[Replacement]:
    """Each distinct difference in the edits, widened to whole words, figures and brackets."""
    found = []
    for first, last in _differences(edits):
        old, new = (
            "".join(edit.text for edit in edits[first:last] if edit.action != other)
            for other in ("inserted", "deleted")
        )
        before = edits[first - 1].text.rpartition("\n")[2] if first else ""
        after = edits[last].text.partition("\n")[0] if last < len(edits) else ""
        if not (old and new) and (old + new).startswith(". ") and after.startswith("."):
            # The diff may give the last full stop to the sentence before.
            old, new = (side and f"{side[2:]}." for side in (old, new))
        whole = Replacement(old.strip(), new.strip(), is_brief=False)
        if (
            whole.sentence
            or max(len(old), len(new)) > MOST_DIFFERING_CHARACTERS
            or "\n" in old + new
        ):
            found.append(whole)
        else:
            found.append(_widened(before, old, new, after))
    return [replace(one, label="") if count > 1 else one for one, count in Counter(found).items()]


def _differences(edits: Sequence[Edit]) -> Iterator[tuple[int, int]]:
    """The start and end index of each run of edits that is quoted as one difference."""
    first = None
    for at, edit in enumerate(edits):
        if edit.action != "kept":
            first = at if first is None else first
        elif first is not None and (
            len(edit.text.split()) > MOST_WORDS_BETWEEN or "\n" in edit.text or at == len(edits) - 1
        ):
            yield first, at
            first = None
    if first is not None:
        yield first, len(edits)


def _widened(before: str, old: str, new: str, after: str) -> Replacement:
    """A replacement of `old` by `new`, with enough of the text around it to be understood.

    `before` and `after` are the unchanged text on either side, within the same line.
    """
    labelled = _LABELLED.fullmatch(before)
    if labelled and old.strip() and new.strip() and len(after) <= MOST_DIFFERING_CHARACTERS // 2:
        sides = (_trimmed(labelled["value"] + words + after) for words in (old, new))
        return Replacement(next(sides), next(sides), labelled["label"])
    start, end = _matched_prefix(r"\S*", before[::-1])[::-1], _matched_prefix(r"\S*", after)
    for words in (old, new):
        start, end = _with_figures(before, start, words, end, after)
    letters = (len(re.findall(r"[^\W\d]", start + words + end)) for words in (old, new))
    says_little = min(letters) < FEWEST_LETTERS and len(start + new + end) < LONG_NUMBER
    if says_little or not (old.strip() and new.strip()):
        # "nem" or a house number says nothing alone, and an added word needs its place.
        start = _matched_prefix(r"(?:\s+\S+){0,2}", before.removesuffix(start)[::-1])[::-1] + start
        end = end or _matched_prefix(r"\s?\S+", after)
        start, end = _with_figures(before, start, new, end, after)
    quoted = start + new + end
    if quoted.count("(") > quoted.count(")"):
        end += _matched_prefix(r"[^()]{0,30}\)\S*", after[len(end) :])
    elif quoted.count("(") < quoted.count(")"):
        start = _matched_prefix(r"[^()]{0,30}\(\S*", before.removesuffix(start)[::-1])[::-1] + start
    was, now = (_trimmed(start + words + end) for words in (old, new))
    if was == now:
        # Only the punctuation differs.
        was, now = ((start + words + end).strip() for words in (old, new))
    return Replacement(was, now, is_brief=bool(was and now))


def _with_figures(before: str, start: str, new: str, end: str, after: str) -> tuple[str, str]:
    """The context `start` and `end` around `new`, widened so that no figure is cut in two.

    A figure keeps its unit and what completes it: "két évig", "60 napon belül visszafizeti".
    """
    if re.match(r"\W*\d", start + new):
        start = _matched_prefix(_DIGIT_GROUPS, before.removesuffix(start)[::-1])[::-1] + start
    if re.search(r"\d\W*$", new + end):
        end += _matched_prefix(_DIGIT_GROUPS, after[len(end) :])
    line, left, right = before + new + after, len(before) - len(start), len(before + new + end)
    touched = [one for one in quantities(line) if one.start < right and one.end > left]
    if not touched:
        return start, end
    left, right = min(left, touched[0].start), max(right, touched[-1].end)
    left -= len(_matched_prefix(r"\S*", line[:left][::-1]))
    right += len(_matched_prefix(r"\S*", line[right:]))
    if line[right - 1].isdigit():
        right += len(_matched_prefix(r" [^\W\d]\S*", line[right:]))
    if following := _matched_prefix(_POSTPOSITION, line[right:]):
        right += len(following)
        right += len(_matched_prefix(_LAST_WORD, line[right:]))
    return line[left : len(before)], line[len(before + new) : right]


def _trimmed(words: str) -> str:
    """A quotation without punctuation or unpaired brackets at its ends.

    The full stop of "2027. május 1." stays, since it belongs to the date.
    """
    words = re.sub(r"(?:[,;:]|(?<=[^\W\d]{2})\.)$", "", words.strip()).lstrip(",;: ")
    # The bracket of a point, as in "6.1. pont b)", needs no pair.
    if words.count("(") != words.count(")") and not re.search(r"\b[a-z]{1,2}\)$", words):
        words = words.removeprefix("(").removesuffix(")")
    return words


def _matched_prefix(pattern: str | re.Pattern[str], words: str) -> str:
    """The text that `pattern` matches at the start of `words`, or ""."""
    found = re.match(pattern, words)
    return found[0] if found else ""
