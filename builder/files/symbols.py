"""Converts text in symbol fonts, such as Symbol and Wingdings, to the Unicode signs it shows."""

import re

UNKNOWN = "\ufffd"
"""The character that replaces a symbol font's sign with no known Unicode equivalent.

The code that reads the file reports it to the user.
"""

_PRIVATE = 0xF000
"""The offset that Word, also in its PDFs, adds to the character codes of a symbol font."""
_PRIVATE_USE = re.compile("[\ue000-\uf8ff]")


def _table(*stretches: tuple[int, str]) -> dict[int, str]:
    return {code: sign for start, signs in stretches for code, sign in enumerate(signs, start)}


_SYMBOL = _table(
    (0x20, " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_"),
    (0x61, "αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼"),
    (0xA0, "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…"),
    (0xBF, "↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑"),
    (0xF1, "⟩∫"),
)
_WINGDINGS = _table(
    (0x20, " ✏✂✁"),
    (0x28, "☎✆✉✉"),
    (0x3F, "✍"),
    (0x45, "☜☞☝☟"),
    (0x4A, "☺"),
    (0x4C, "☹"),
    (0x6C, "●❍■☐☐☐☐⬧⧫◆❖⬥☒"),
    (0x80, "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿"),
    (0x9E, "·•▪○"),
    (0xA4, "◉◎"),
    (0xA7, "▪☐"),
    (0xAB, "★"),
    (0xD8, "➢"),
    (0xDF, "←→↑↓"),
    (0xE7, "←→↑↓"),
    (0xEF, "⇦⇨⇧⇩"),
    (0xFB, "✗✓☒☑"),
)
_DINGBATS = _table(
    (0x20, " ✁✂✃✄☎✆✇✈✉☛☞✌✍✎✏✐✑✒✓✔✕✖✗✘"),
    (0x48, "★"),
    (0x6C, "●❍■❏❐❑❒▲▼◆❖"),
)
_FONTS = {
    "symbol": _SYMBOL,
    "wingdings": _WINGDINGS,
    "wingdings2": _table((0x20, " "), (0x4F, "✗✓☒☑☒☒"), (0x97, "•●"), (0xA3, "☐")),
    "wingdings3": {0x20: " "},
    "webdings": {0x20: " ", 0x61: "✓", 0x72: "✗"},
    "zapfdingbats": _DINGBATS,
}
# Signs for when the font may be Symbol or Wingdings: LibreOffice prints both with its own font, and
# keeps their codes. At these codes, only one of the two has a commonly used sign.
_SYMBOL_OR_WINGDINGS = {code: _SYMBOL[code] for code in b" -\xa3\xb0\xb1\xb3\xb4\xb7"} | {
    code: _WINGDINGS[code] for code in b"o\xa7\xa8\xd8\xfb\xfc\xfd\xfe"
}
OPEN_SYMBOL = _SYMBOL_OR_WINGDINGS | {
    code: chr(code) for code in b"!%()+,-./0123456789:;<=>[]{|}\xd7\xf7"
}
"""The signs of LibreOffice's OpenSymbol font in a PDF, by character code.

The font has no letters, so any other code is an unknown sign.
"""
_NAME = re.compile(r"(?:[a-z]{6}\+)?(?:itc)?(.*?)(?:mt|itc|std)?(?:[-,].*|regular)?")


def symbol_font(name: str) -> dict[int, str] | None:
    """The Unicode signs by character code of a symbol font, like "ABCDEF+Wingdings-Regular".

    Returns None for an ordinary font.
    """
    family = _NAME.fullmatch("".join(name.lower().split()))
    return _FONTS.get(family[1]) if family else None


def shown_sign(code: int, font: dict[int, str] | None) -> str:
    """The Unicode character that `code` shows in a symbol font, or `UNKNOWN`.

    `font` is a result of `symbol_font`, so None is an ordinary font.
    """
    if _PRIVATE <= code <= _PRIVATE + 0xFF:
        return (font or _SYMBOL_OR_WINGDINGS).get(code - _PRIVATE, UNKNOWN)
    if 0xE000 <= code <= 0xF8FF:
        return UNKNOWN
    # "×" and "°" are signs of Symbol already, whatever else it has at their codes.
    if font and code <= 0xFF and chr(code) not in font.values():
        return font.get(code, UNKNOWN)
    return chr(code)


def shown_text(text: str, font_name: str) -> str:
    """The Unicode text that `text` shows in the named font: "a" in Symbol is α."""
    font = symbol_font(font_name) if font_name else None
    if not (font or _PRIVATE_USE.search(text)):
        return text
    return "".join(one if one in "\t\n" else shown_sign(ord(one), font) for one in text)
