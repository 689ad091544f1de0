"""Fills in the notice's Hungarian phrases, and makes paragraphs and tables of them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from builder.hungarian.articles import article
from builder.hungarian.spelling import join_words
from builder.library.wording import Phrases, load_phrases
from builder.model import (
    Inline,
    Inlines,
    LineBreak,
    Paragraph,
    Row,
    Styled,
    Table,
    Text,
    Value,
    text,
)
from builder.model.blocks import Alignment
from builder.workspace import Workspace

BOLD = "\0"
"""The character that marks the start and end of bold text, in place of a phrase's `**`.

No source can contain it, so asterisks in an inserted value stay plain text.
"""

# A quotation within a quotation stands between »these«.
_INNER_QUOTES = str.maketrans("„”", "»«")


@dataclass(frozen=True, slots=True)
class Phrasing:
    """The notice's phrases from wording/notice.toml. Call it with a key and its values."""

    phrases: Phrases

    @classmethod
    def load(cls, workspace: Workspace | None, provider_id: str) -> "Phrasing":
        loaded = load_phrases("notice", workspace, provider_id)
        texts = {key: words.replace("**", BOLD) for key, words in loaded.texts.items()}
        return cls(Phrases(texts, loaded.files))

    def __call__(self, key: str, /, **values: Value) -> str:
        """The phrase `key` with the values filled in, and with `BOLD` around its bold words."""
        phrase = self.phrases.texts[key]
        for name, value in values.items():
            # The phrase puts the value in quotation marks: „{old}” or „{words} …”.
            if isinstance(value, str) and re.search(rf"„{{{name}}}( …)?”", phrase):
                values[name] = value.translate(_INNER_QUOTES)
        return self.phrases(key, **values)

    def paragraph(self, key: str, /, **values: Value) -> Paragraph:
        return Paragraph(styled(self(key, **values)))

    def quoted(self, names: Iterable[str]) -> str:
        """The names in quotation marks, as a Hungarian list: „Duó” és az „Alap”."""
        return with_articles([self("word.quoted", words=name) for name in names])

    def table(
        self, header: str, rows: list[list[Inlines]], *, amounts: int = 0, caption: str = ""
    ) -> Table:
        """A table of `rows`, whose column titles are the phrase `header` split at "|".

        `amounts` is how many columns at the end are aligned right.
        """
        width = len(rows[0])
        # A reworded header may have too few or too many columns.
        names = [*self(header).split("|"), *[""] * width][:width]
        align: list[Alignment] = [
            "left" if at < width - amounts else "right" for at in range(width)
        ]
        return Table(
            tuple(align),
            Row(tuple(text(name.strip()) for name in names)),
            tuple(Row(tuple(cells)) for cells in rows),
            caption=text(caption),
        )


def styled(words: str) -> Inlines:
    """Turn text with `BOLD` marks and newlines into inline nodes. Bold ends with its line."""
    content: list[Inline] = []
    for line in words.split("\n"):
        runs = [(at % 2, run) for at, run in enumerate(line.split(BOLD)) if run]
        content += [Styled("strong", text(run)) if bold else Text(run) for bold, run in runs]
        content.append(LineBreak())
    return tuple(content[:-1])


def with_articles(names: Iterable[str]) -> str:
    """The names as a Hungarian list, all but the first with an article: "Duó és az Alap".

    The phrase that the list goes into supplies the first article.
    """
    first, *others = dict.fromkeys(names)
    return join_words([first, *(f"{article(name)} {name}" for name in others)])


def capitalised(words: str) -> str:
    """The text with a capital first letter, unless its first word has a capital, like "eSIM"."""
    return words[:1].upper() + words[1:] if words.partition(" ")[0].islower() else words


def unpunctuated(title: str) -> str:
    """A heading or a label without the colon or comma that it was typed with."""
    return title.strip().rstrip(" ,;:")


def bullet(words: str) -> Paragraph:
    return Paragraph(styled(words), bullet=1)
