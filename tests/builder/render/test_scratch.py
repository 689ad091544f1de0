import os
import shutil
import subprocess
import sys
from pathlib import Path

from builder.render.scratch import folder_with

SCRIPT = "from builder.render.scratch import new_folder; print(new_folder().parent); input()"


def start(temporary):
    """A process that waits for a line, and its scratch folder, made to look an hour old."""
    process = subprocess.Popen(
        [sys.executable, "-u", "-c", SCRIPT],
        env=os.environ | {"TMPDIR": str(temporary)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )
    folder = Path(process.stdout.readline().strip())
    locked = (folder / "in-use").stat().st_mtime
    os.utime(folder / "in-use", (locked - 3600, locked - 3600))
    return process, folder


def test_a_killed_process_folder_is_removed_and_a_running_ones_is_not(tmp_path):
    (tmp_path / "aszf-typst-notes").mkdir()
    running, in_use = start(tmp_path)
    killed, abandoned = start(tmp_path)
    killed.kill()
    killed.communicate()
    assert abandoned.exists()
    start(tmp_path)[0].communicate("\n")
    assert (in_use.exists(), abandoned.exists()) == (True, False)
    running.communicate("\n")
    assert [path.name for path in tmp_path.iterdir()] == ["aszf-typst-notes"]


def test_a_folder_holds_just_its_files_even_after_the_system_has_cleaned_it():
    files = (("a.png", b"1"),)
    assert folder_with(files) == folder_with(files) != folder_with((("a.png", b"2"),))
    shutil.rmtree(folder_with(files))
    assert [path.read_bytes() for path in folder_with(files).iterdir()] == [b"1"]
