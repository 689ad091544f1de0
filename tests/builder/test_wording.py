import pytest

from builder.library.base import BASE_FILE, LibraryBase, first_release
from builder.library.wording import PRINTED_IN_TERMS, load_phrases, wording_files
from builder.workspace import STARTER
from tests.workspaces import make_workspace

NAME = "nmhh-letter.md"


@pytest.mark.parametrize("recorded", [False, True], ids=["first release", "a later one"])
def test_an_unedited_copy_of_released_wording_gives_way_to_its_correction(tmp_path, recorded):
    key = f"aszf_source/wording/{NAME}"
    old = "# Régi kísérőlevél\n".encode() if recorded else first_release().files[key]
    workspace = make_workspace(tmp_path, files={f"wording/{NAME}": old.replace(b"\n", b"\r\n")})
    if recorded:
        (tmp_path / BASE_FILE).write_bytes(LibraryBase({key: old}).packed())
    assert wording_files(workspace, "proba", NAME) == [STARTER / "wording" / NAME]
    (tmp_path / key).write_bytes(old + "Saját mondat.\n".encode())
    assert wording_files(workspace, "proba", NAME)[0] == tmp_path / key


@pytest.mark.parametrize("name", PRINTED_IN_TERMS)
def test_wording_that_the_terms_print_never_gives_way(tmp_path, name):
    old = 'terms_title = "Régi cím"\n'.encode()
    workspace = make_workspace(tmp_path, files={f"wording/{name}": old})
    (tmp_path / BASE_FILE).write_bytes(LibraryBase({f"aszf_source/wording/{name}": old}).packed())
    assert load_phrases(name.removesuffix(".toml"), workspace, "proba")("terms_title") == "Régi cím"


@pytest.mark.parametrize("name", PRINTED_IN_TERMS)
def test_released_phrases_of_the_terms_stay_since_an_imported_workspace_has_no_copy(tmp_path, name):
    old = first_release().files[f"aszf_source/wording/{name}"]
    workspace, stem = make_workspace(tmp_path, files={f"wording/{name}": old}), name.split(".")[0]
    assert load_phrases(stem, workspace, "proba").texts == load_phrases(stem).texts
