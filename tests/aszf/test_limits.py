"""Input past a limit is refused by a process that has little memory and little CPU time."""

import subprocess
import sys
import zipfile

import openpyxl
import pytest

from builder.files import limits
from tests.workspaces import make_workspace

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (400 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from aszf.cli import main
main()
"""
TABLE = "::: table t\n:::\n"


def huge_file(source):
    with (source / "clauses" / "20.md").open("wb") as file:
        file.truncate(limits.TEXT_BYTES + 1)


def zip_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        package.writestr("[Content_Types].xml", "")
        with package.open("word/document.xml", "w") as part:
            for _ in range(limits.UNPACKED_BYTES // limits.MEGABYTE + 1):
                part.write(bytes(limits.MEGABYTE))


def sparse_sheet(source):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "a", "z"
    book.save(source / "tables" / "t.xlsx")


def long_table(source):
    (source / "tables" / "t.csv").write_text("a;b\n" * 2_000_000)


def refusal_under_caps(*arguments):
    command = [sys.executable, "-c", CAPPED, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, encoding="utf-8")
    assert (result.returncode, "Traceback" in result.stderr) == (1, False), result.stderr
    return result.stdout + result.stderr


@pytest.mark.parametrize(
    ("clauses", "prepare"),
    [
        ("Szöveg.", huge_file),
        ("::: box\n" * 100_000, None),
        ("|a|b|\n|-|-|\n" + "|1|2|\n" * 100_000, None),
        (TABLE, long_table),
        (TABLE, sparse_sheet),
        (TABLE, lambda source: zip_bomb(source / "tables" / "t.xlsx")),
    ],
    ids=["size", "nesting", "pipe table", "csv", "sparse sheet", "unpacked xlsx"],
)
def test_sources_past_a_limit(tmp_path, clauses, prepare):
    workspace = make_workspace(tmp_path, clauses, {"tables/olvass.txt": ""})
    if prepare:
        prepare(workspace.source)
    assert "[limit]" in refusal_under_caps("-C", tmp_path, "build")
    assert not workspace.build.exists()


def test_a_word_file_past_the_limit(tmp_path):
    zip_bomb(tmp_path / "a.docx")
    assert "[limit]" in refusal_under_caps("-C", tmp_path, "import", tmp_path / "a.docx", "-p", "a")
    assert [path.name for path in tmp_path.iterdir()] == ["a.docx"]


@pytest.mark.parametrize(
    "piece", ["*a ", "**a ", "[", "[a](http://", "_a ", "{a ", "![", "<sup>", "("]
)
def test_a_flood_of_markup_is_read_within_the_caps(tmp_path, piece):
    make_workspace(tmp_path, f"# {piece * 30_000}\n\n(1) {piece * 30_000}\n\n[@nincs]")
    assert "[dangling-reference]" in refusal_under_caps("-C", tmp_path, "check")
