"""Questions that ask a provider to confirm what the clause library states in its name.

There are two kinds. The question about a parameter's default value is the comment above that
default in the tool's own aszf.toml. The question about a fact that a clause states is in
wording/questions.toml, under the clause's id. The provider answers both in provider.toml.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import tomlkit

from builder.files.text import read_text
from builder.library.wording import load_phrases
from builder.workspace import STARTER, Workspace

# In aszf.toml: a "## group" heading, or a "# question" with its `name =` on the next line.
_GROUP_OR_DEFAULT = re.compile(r"^## (.+)|^# (.+)\n(\w+) =", re.M)
_TABLE = re.compile(r"^[ \t]*\[\[?[\w. \"-]+\]", re.M)


@dataclass(frozen=True, slots=True)
class Question:
    """The question about one default parameter, with the heading of its group in aszf.toml."""

    group: str
    text: str


@cache
def default_questions() -> dict[str, Question]:
    """The question about each default in the shipped aszf.toml, by the parameter's name."""
    questions, group = {}, ""
    for heading, text, name in _GROUP_OR_DEFAULT.findall(read_text(STARTER / "aszf.toml")):
        group = heading or group
        if name:
            questions[name] = Question(group, text)
    return questions


def statement_questions(workspace: Workspace, provider_id: str) -> Mapping[str, str]:
    """The question about each clause that states a fact about the provider, by clause id."""
    return load_phrases("questions", workspace, provider_id).texts


def setting_line(name: str, value: object) -> str:
    """The TOML line `name = value`."""
    return tomlkit.dumps({name: value}).strip()


def line_of_question(source: str, name: str) -> int:
    """The number of the line that sets `name` in provider.toml's text; 0 if there is none.

    A commented-out setting, `# name = …`, counts too, but only under a comment with a question
    mark: the tool's first release wrote made-up examples as commented-out settings.
    """
    setting = rf"[ \t]*\"?{re.escape(name)}\"?[ \t]*="
    found = re.search(rf"^{setting}|^#.*\?.*\n#{setting}", source, re.M)
    return source.count("\n", 0, found.end()) + 1 if found else 0


def with_questions(
    source: str, defaults: Mapping[str, object], statements: Mapping[str, str]
) -> str:
    """The text of provider.toml, with the questions that it lacks added, unanswered.

    Each of `defaults` goes under [terms] as a commented-out setting, and each of `statements` under
    [confirmed] as `clause-id = false`.
    """
    lines, group = [], ""
    for name, question in default_questions().items():
        if name in defaults and not line_of_question(source, name):
            if question.group != group:
                group = question.group
                lines += ["", f"## {group}"]
            lines += ["", f"# {question.text}", f"# {setting_line(name, defaults[name])}"]
    source = _with_lines(source, "terms", lines)
    lines = []
    for clause_id, text in statements.items():
        if not line_of_question(source, clause_id):
            lines += ["", f"# {' '.join(text.split())}", setting_line(clause_id, False)]
    return _with_lines(source, "confirmed", lines)


def _with_lines(source: str, table: str, lines: list[str]) -> str:
    """The TOML text `source` with `lines` added at the end of `[table]`, which is made if missing.

    A comment that introduces the next table stays with that table.
    """
    if not lines:
        return source
    if not (header := re.search(rf"^[ \t]*\[{table}\]", source, re.M)):
        return "\n".join([source.rstrip(), "", f"[{table}]", *lines, ""])
    following = _TABLE.search(source, header.end())
    end = following.start() if following else len(source)
    if following and (comment := re.search(r"\n\n((?:#.*\n)+)\Z", source[:end])):
        end = comment.start(1)
    return "\n".join([source[:end].rstrip(), *lines, *([""] if following else []), source[end:]])
