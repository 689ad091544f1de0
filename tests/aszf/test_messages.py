"""Where one of these fails, run `python -m aszf.catalogue` and translate what it lists."""

import ast
import ctypes
import errno
import re
import socket
import sys
from pathlib import Path
from string import Formatter
from types import SimpleNamespace

import click
import pytest
from babel.messages.extract import extract_from_dir

from aszf import catalogue
from builder.files.system_errors import system_reason
from builder.findings import Refusal
from builder.messages import _, language, ngettext
from builder.settings.toml import parse_toml

VARIABLES = ("ASZF_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
CLICK_TEXTS = ("aszf/click_texts.py", 0)


@pytest.fixture(scope="module")
def source():
    return catalogue.extracted()


@pytest.fixture(scope="module")
def hungarian():
    return catalogue.stored()


@pytest.fixture
def no_locale(monkeypatch):
    for variable in VARIABLES:
        monkeypatch.delenv(variable, raising=False)


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def pairs(messages):
    for message in messages:
        if message.id:
            yield from zip(forms(message.id), forms(message.string), strict=True)


def placeholders(text):
    try:
        return {(name, how) for _text, name, _spec, how in Formatter().parse(text) if name}
    except ValueError:  # A message about braces, which is never formatted.
        return set(re.findall("[{}]+", text))


def test_every_message_is_translated(source, hungarian):
    assert len(source) > 700
    assert [message.id for message in source if message.id and message.id not in hungarian] == []
    assert [message.id for message in catalogue.untranslated(hungarian)] == []


def test_no_translation_is_the_english_text(hungarian):
    assert [english for english, text in pairs(hungarian) if english == text] == []


def test_placeholders_match(source, hungarian):
    # click fills some of its own with English words, which the translation leaves out.
    of_click = {forms(one.id)[0] for one in source if one.locations == [CLICK_TEXTS]}
    for english, text in pairs(hungarian):
        unused = {("name", None), ("number_type", None)} if english in of_click else set()
        assert placeholders(text) == placeholders(english) - unused, english


@pytest.mark.parametrize(
    "kept",
    [r"`[^`]+`", r"(?<![\w-])--?[a-zC][a-z-]*", r"ASZF_\w+", r"\d[\d:]*\. §(?: \(\w+\))?"],
    ids=["commands", "options", "variables", "citations"],
)
def test_what_is_typed_or_cited_stays_as_it_is(hungarian, kept):
    for english, text in pairs(hungarian):
        assert set(re.findall(kept, text)) == set(re.findall(kept, english)), english


def test_no_article_or_suffix_depends_on_a_placeholder(hungarian):
    guess = re.compile(r"\b[Aa]z? „?\{\w|\w\}”?-[a-záéíóöőúüű]")
    assert [text for _english, text in pairs(hungarian) if guess.search(text)] == []


def test_the_compiled_catalogue_is_current(hungarian):
    assert catalogue.MO_FILE.read_bytes() == catalogue.compiled(hungarian)


def test_renewing_lists_what_is_missing_and_writes_the_same_bytes(tmp_path, monkeypatch, source):
    monkeypatch.setattr(catalogue, "extracted", lambda: source)
    path = tmp_path / "aszf.po"
    path.write_bytes(catalogue.PO_FILE.read_bytes().replace(b'msgstr "hiba"', b'msgstr ""'))
    assert "error" in [message.id for message in catalogue.renew(path)]
    first = path.read_bytes(), path.with_suffix(".mo").read_bytes()
    catalogue.renew(path)
    assert (path.read_bytes(), path.with_suffix(".mo").read_bytes()) == first
    assert not re.search(rb"-Date:|\.py:\d", first[0] + first[1])


def test_messages_are_literals_that_can_be_extracted():
    computed = [
        f"{path}:{node.lineno}"
        for package in catalogue.PACKAGES
        for path in (catalogue.ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("_", "ngettext")
        and not all(isinstance(text, ast.Constant) for text in node.args[:2])
    ]
    assert computed == []


def test_click_still_uses_the_words_that_we_translate(source):
    theirs = {found[2] for found in extract_from_dir(Path(click.__file__).parent)}
    ours = {message.id for message in source if CLICK_TEXTS in message.locations}
    assert ours - theirs == {"required"}  # click passes this one through a variable.


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"LANG": "hu_HU.UTF-8"}, "hu"),
        ({"LANG": "Hungarian_Hungary.1250"}, "hu"),
        ({"LANG": "de_DE.UTF-8"}, "en"),
        ({"LANG": "hu_HU.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "hu_HU.UTF-8", "ASZF_LANG": "en"}, "en"),
        ({"LANG": "hu_HU.UTF-8", "ASZF_LANG": ""}, "hu"),
        ({"LC_ALL": "C", "ASZF_LANG": "HU"}, "hu"),
        ({"LANGUAGE": "sk:hu:en"}, "hu"),
        ({"LANGUAGE": "en_GB:hu"}, "en"),
    ],
)
def test_the_language_follows_the_locale(no_locale, monkeypatch, settings, expected):
    for variable, value in settings.items():
        monkeypatch.setenv(variable, value)
    assert language() == expected
    assert _("error") == {"hu": "hiba", "en": "error"}[expected]


@pytest.mark.parametrize(("code", "expected"), [(0x040E, "hu"), (0x0409, "en")])
def test_windows_display_language_counts(no_locale, monkeypatch, code, expected):
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: code)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    assert language() == expected
    monkeypatch.setenv("ASZF_LANG", "en")
    assert language() == "en"


def test_a_hungarian_noun_stays_singular(monkeypatch):
    monkeypatch.setenv("ASZF_LANG", "hu")
    assert {ngettext("{count} error", "{count} errors", n) for n in (0, 1, 2)} == {"{count} hiba"}


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (OSError(errno.EACCES, "Access is denied"), "Hozzáférés megtagadva"),
        (OSError(errno.ENOSPC, "No space left on device"), "Nincs több hely a lemezen"),
        (OSError(errno.ECONNREFUSED, "Connection refused"), "A kapcsolódás elutasítva"),
        (socket.gaierror(-2, "Name or service not known"), "A kiszolgáló neve nem található"),
        (TimeoutError("timed out"), "A kapcsolat túllépte az időkorlátot"),
        (OSError("Something rare."), "Something rare"),
    ],
)
def test_the_systems_reasons_are_translated(monkeypatch, fault, reason):
    monkeypatch.setenv("ASZF_LANG", "hu")
    assert system_reason(fault) == reason


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("a = 1\na = 2", "a név kétszer szerepel"),
        ("[a]\n[a]", "a név kétszer szerepel"),
        ("a = 2027-02-30", "nincs ilyen dátum"),
        ("a = Példa", "hiányzik az érték, vagy nincs idézőjelben"),
        ("a = 3 990", "az érték után még áll valami"),
        ("a: 1", "hiányzik az = jel, vagy szóköz vagy ékezet van a névben"),
        ("a = [1 2]", "hiányzik egy zárójel vagy vessző"),
        ("[a\n", "hiányzik egy zárójel vagy vessző"),
        ('a = "b\n', "egy idézőjel nincs lezárva"),
        ("a = 'b\n", "egy idézőjel nincs lezárva"),
        (r'a = "C:\Users\logo.png"', "a fordított perjelet meg kell kettőzni"),
        ("ár = 1", "a név hiányzik, vagy nem megengedett karakter van benne"),
    ],
)
def test_tomls_reasons_are_translated(monkeypatch, text, reason):
    monkeypatch.setenv("ASZF_LANG", "hu")
    with pytest.raises(Refusal, match=re.escape(f"({reason})")):
        parse_toml(text, "provider.toml")
