"""Whatever the file holds, an import ends in a document or a refusal."""

import io
import os
import random
import re
import zipfile
from contextlib import suppress

import pytest
from lxml import etree

from builder.findings import Refusal
from builder.importers import read_document
from builder.importers.manuscript import flattened
from builder.importers.readers.pdf.pages import Fragment, PageContent
from builder.importers.readers.pdf.untagged import read_untagged
from builder.importers.runs import ImportedRun, text_of
from builder.importers.writing.inline import InlineWriter, escape_start
from builder.render import render
from builder.render.look import load_look
from tests.builder.importers.printed import printed
from tests.workspaces import document_of

ROUNDS = int(os.environ.get("ASZF_FUZZ_ROUNDS", "40"))
NUMBERS = [
    *("1.", "2.", "3.", "1.1.", "1.2", "2.1.", "2.1.1.", "7.3.)", "0.", "I.", "II.", "II.1.", "V."),
    *("A.", "B)", "C.", "(1)", "(2)", "(2a)", "a)", "b)", "aa)", "ab)", "h)", "i)", "ii)", "(iv)"),
    *(
        "z.",
        "abc)",
        "1. számú melléklet",
        "2/A. sz. melléklet",
        "A. függelék",
        "3. §",
        "2. fejezet",
    ),
]
SIGNS = [
    *(
        "*",
        "**",
        "_",
        "__",
        "[",
        "]",
        "(",
        ")",
        "{",
        "}",
        "{{",
        "}}",
        "{#x}",
        "{-}",
        "\\",
        "|",
        "!",
    ),
    *("<", ">", "#", ":::", "-", "+", "•", "[@x]", "[^1]", "<!--", "-->", "&", '"', "a(z) ", "."),
    *(
        "<br>",
        "<sup>",
        "</sup>",
        "](https://a.example)",
        "a)",
        "(1)",
        "szó",
        "Cím",
        "ő",
        "12",
        " ",
        " ",
    ),
]
MARKUP = [
    *(
        "\n",
        "\n",
        "\n\n",
        "\n\n",
        "\t",
        "\f",
        "   ",
        "\n# ",
        "\n## ",
        "\n- ",
        "\n|---|---|\n",
        "\n===\n",
    ),
    *("<p>", "<b>", "</b>", "<table>", "<tr>", "<td>", "</table>", "<ol>", "<li>", "<h2>", "<img>"),
    *("\n[^1]: ", "Tartalomjegyzék", ".....", " pont", " 5 Ft", "Próba Kft.", "\ufffc", "bekezdés"),
]
SAMPLE = """\
# Első {#elso}

(1) Szöveg[^a] és **több** <https://a.example>.
a) pont;
- lista

| A | B |
|---|---|
| 1 | 2 |

[^a]: Jegyzet.
"""


def imports_or_refuses(path):
    try:
        return read_document(path)
    except Refusal as refused:
        # "import" would mean that the importer wrote sources that do not resolve.
        assert {finding.rule for finding in refused.findings} <= {"unreadable-file", "limit"}


@pytest.mark.parametrize("suffix", [".md", ".txt", ".html"])
def test_random_text(tmp_path, suffix):
    parts = [*SIGNS, *MARKUP * 2, *(f"\n{number} " for number in NUMBERS)]
    for seed in range(ROUNDS):
        dice = random.Random(seed)
        path = tmp_path / f"{seed}{suffix}"
        path.write_text("".join(dice.choices(parts, k=dice.randint(1, 150))), encoding="utf-8")
        imports_or_refuses(path)


def test_any_order_of_numbers_prints_as_it_was(tmp_path):
    for seed in range(ROUNDS):
        dice = random.Random(seed)
        numbers = dice.choices(NUMBERS, k=25)
        lines = (
            f"{dice.choice(['', '', '# ', '### '])}{n} {dice.choice(['Cím', 'Egy mondat.'])}"
            for n in numbers
        )
        (tmp_path / "a.md").write_text("\n\n".join(["Elöl.", *lines]), encoding="utf-8")
        lines = printed(read_document(tmp_path / "a.md"))[1:]
        assert [re.sub(r"^[#¶]+ | (Cím|Egy mondat\.)$", "", line) for line in lines] == numbers, (
            seed
        )


def test_points_among_bullets_print_as_they_were(tmp_path):
    for seed in range(ROUNDS):
        marks = random.Random(seed).choices(["a)", "b)", "c)", "aa)", "ab)", "ba)", "-", "-"], k=15)
        lines = ["# 1. Cím", *(f"{mark} egy;" for mark in marks)]
        (tmp_path / "a.md").write_text("\n\n".join(lines), encoding="utf-8")
        assert printed(read_document(tmp_path / "a.md")) == lines, seed


def test_written_text_prints_as_it_was():
    dice, writer = random.Random(1), InlineWriter("Kép")
    looks = [frozenset(styles) for styles in ((), (), ["strong"], ["emphasis"], ["superscript"])]
    sources, expected = [], []
    for _round in range(ROUNDS * 10):
        runs = [
            ImportedRun(
                "".join(dice.choices(SIGNS, k=3)),
                dice.choice(looks),
                dice.choice(["", "", "https://a.example/_(x)"]),
            )
            for _run in range(dice.randint(1, 4))
        ]
        if text := " ".join("".join(run.text for run in runs).split()):
            sources.append(escape_start(writer.write(tuple(runs))))
            expected.append(text)
    lines = printed(document_of("\n\n".join(sources)))
    assert [
        (source, line)
        for source, line, text in zip(sources, lines, expected, strict=True)
        if line != text
    ] == []


def test_text_and_rules_anywhere_on_a_page_keep_their_words():
    for seed in range(ROUNDS):
        dice, spots = random.Random(seed), range(20, 200, 12)
        fragments = [
            Fragment(
                *(dice.choice([f"Szó{n}x", f"szó{n}x ", " "]), x, x + dice.choice([0, 10, 90])),
                *(dice.choice(spots), dice.choice([2, 10, 10, 20]), frozenset(), "", 1, -1),
            )
            for n, x in enumerate(dice.choices(spots, k=40))
        ]
        rules = [
            (x, y, *dice.choice([(x + 1, y + 60), (x + 120, y + 1), (x + 4, y + 4)]))
            for x, y in (dice.choices(spots, k=2) for _rule in range(dice.choice([0, 12])))
        ]
        text = text_of(flattened(read_untagged([PageContent(1, 210, fragments, rules, 0)], [])))
        assert [one.text for one in fragments if one.text.strip() not in text] == [], seed


def damaged(content, dice):
    content = bytearray(content)
    for _change in range(dice.randint(1, 6)):
        at = dice.randrange(len(content))
        content[at : at + dice.randint(0, 3)] = dice.choice(
            [b"", b"0", b"9", b"-", dice.randbytes(2)]
        )
    return bytes(content)


def rearranged(package, dice):
    """The same Word file with a few of its elements or values removed, doubled or swapped."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(package)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name.startswith("word/") and name.endswith(".xml"):
                root = etree.fromstring(content)
                elements = list(root.iter())[1:]
                for element in dice.sample(elements, min(6, len(elements))):
                    for key in element.attrib:
                        element.set(key, dice.choice(["", "-1", "99999999", "x", "²"]))
                    with suppress(ValueError):
                        dice.choice(elements).append(element)
                content = etree.tostring(root)
            new.writestr(name, content)
    return result.getvalue()


@pytest.mark.parametrize(
    ("output", "spoil"), [("pdf", damaged), ("docx", damaged), ("docx", rearranged)]
)
def test_damaged_files(tmp_path, output, spoil):
    document = document_of(SAMPLE)
    content = render(document, load_look(None, document.provider), output)
    results = []
    for seed in range(ROUNDS // 2):
        path = tmp_path / f"{seed}.{output}"
        path.write_bytes(spoil(content, random.Random(seed)))
        results.append(imports_or_refuses(path))
    assert any(results)
