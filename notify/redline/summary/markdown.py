"""The changes as GitHub-flavoured Markdown, for a pull request."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from builder.messages import _
from builder.text.flat import printable
from notify.diff.changes import Change, Comparison, Edit
from notify.diff.words import edits
from notify.redline.summary import labels

_MARKUP = re.compile(r"[\\`*_\[\]<>|~&#!$]|(?<=\w):(?=[/\w])|(?<=www)\.")
_TAGS = {"deleted": "del", "inserted": "ins"}
# GitHub takes at most 1 MiB for a job's summary, and nobody reviews more than this there.
_MOST_ROWS = 200
_MOST_LETTERS = 2000


def markdown_summary(
    title: str, comparison: Comparison, notes: Mapping[str, str] | None = None
) -> str:
    """A comparison as Markdown, with tables of the changed amounts, texts, plans and parameters.

    `notes` holds a sentence to print under a change, by the change's key.
    """
    lines = [f"## {escaped(title)}", "", labels.tally(comparison)]
    what, old, new = _("What"), _("Old"), _("New")
    fees = [[*map(escaped, cells)] for cells in labels.fee_rows(comparison)]
    lines += _table(_("Amounts"), [what, old, new, _("Difference")], fees)
    changes = [
        _change(change, comparison, (notes or {}).get(change.key, ""))
        for change in comparison.changes
        if change.kind != "renumbered"
    ]
    lines += _table(_("Changes"), [_("Change"), _("Where"), _("Text")], changes)
    plans = [[*map(escaped, labels.plan_cells(change))] for change in comparison.plans]
    lines += _table(_("Plans"), [what, old, new], plans)
    parameters = [[*map(escaped, cells)] for cells in labels.parameter_cells(comparison)]
    lines += _table(_("Parameters"), [what, old, new, _("Where")], parameters)
    for line in labels.renumbering(comparison):
        lines += ["", f"**{_('Renumbered')}:** {escaped(line)}"]
    return "\n".join(lines)


def escaped(words: str) -> str:
    """The text escaped so that GitHub makes no markup, tag, link, emoji or @mention of it."""
    plain = _MARKUP.sub(lambda match: "\\" + match[0], printable(words))
    return re.sub("[\r\n]", "<br>", plain.replace("@", "@<!-- -->"))


def _change(change: Change, comparison: Comparison, note: str) -> list[str]:
    if change.row and change.kind == "modified":
        texts = [
            (f"{escaped(cell.column)}: " if cell.column else "")
            + _marked(edits(cell.old, cell.new))
            for cell in change.row.cells
            if cell.changed
        ]
    else:
        texts = [_marked(labels.excerpt(change))]
    remarks = filter(None, [*labels.remarks(change, comparison), note])
    texts += (f"<em>{escaped(remark)}</em>" for remark in remarks)
    where = escaped(labels.place(change))
    return [labels.kinds()[change.kind], where, "<br>".join(filter(None, texts))]


def _marked(runs: Iterable[Edit]) -> str:
    """The edits as HTML with <del> and <ins>, cut short if they are very long."""
    found, room = [], _MOST_LETTERS
    for edit in runs:
        words, tag = escaped(edit.text[:room]), _TAGS.get(edit.action)
        found.append(f"<{tag}>{words}</{tag}>" if tag else words)
        if (room := room - len(edit.text)) < 0:
            return "".join(found) + f" … <em>{_('The redline has the rest.')}</em>"
    return "".join(found)


def _table(name: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    if rows:
        yield from ("", f"### {name}", "")
        for cells in (header, ["---"] * len(header), *rows[:_MOST_ROWS]):
            yield f"| {' | '.join(cells)} |"
    if len(rows) > _MOST_ROWS:
        yield ""
        yield _("Rows not listed here: {count}. The redline has them all.").format(
            count=len(rows) - _MOST_ROWS
        )
