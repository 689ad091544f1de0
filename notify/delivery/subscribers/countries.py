"""Recognising the country in an address that is written in one cell."""

from builder.hungarian.spelling import fold

HUNGARY = {"hu", "h", "hun", "magyarorszag", "hungary", "magyar", "ungarn"}
"""The ways of writing Hungary, in lower case without accents."""

_COUNTRIES = """
A AT: Ausztria, Austria, Österreich
SK: Szlovákia, Slovakia, Slovensko
RO: Románia, România
UA: Ukrajna, Ukraine
RS SRB: Szerbia, Serbia, Srbija
HR: Horvátország, Croatia, Hrvatska
SI SLO: Szlovénia, Slovenia, Slovenija
D DE: Németország, Germany, Deutschland
CH: Svájc, Switzerland, Schweiz
CZ: Csehország, Czechia, Czech Republic
PL: Lengyelország, Poland, Polska
I IT: Olaszország, Italy, Italia
F FR: Franciaország, France
NL: Hollandia, Netherlands, Nederland
B BE: Belgium
L LU: Luxemburg, Luxembourg
DK: Dánia, Denmark, Danmark
S SE: Svédország, Sweden, Sverige
N NO: Norvégia, Norway, Norge
FI FIN: Finnország, Finland
E ES: Spanyolország, Spain, España
P PT: Portugália, Portugal
BG: Bulgária
GR: Görögország, Greece
CY: Ciprus, Cyprus
LI FL: Liechtenstein
IE IRL: Írország, Ireland
GB UK: Egyesült Királyság, Nagy-Britannia, Anglia, United Kingdom, England
US USA: Amerikai Egyesült Államok, Egyesült Államok, United States
CA: Kanada, Canada
AU: Ausztrália, Australia
NZ: Új-Zéland, New Zealand
IL: Izrael, Israel
"""
_LINES = [line.split(": ") for line in _COUNTRIES.strip().splitlines()]
_NAMES = {fold(name) for _letters, names in _LINES for name in names.split(", ")}

BY_LETTERS = {key: names.split(", ")[0] for letters, names in _LINES for key in letters.split()}
"""Each country's Hungarian name, by its code before a postcode: "A" gives "Ausztria"."""


def is_country(text: str, *, short: bool) -> bool:
    """Whether `text` names a country. With `short`, codes like "HU" and "SK" count too.

    A single letter never counts, since it may be a building.
    """
    if len(text) < 4:
        return short and len(text) > 1 and (text in BY_LETTERS or text in ("HU", "HUN"))
    word = fold(text)
    # "orszag" ends the names of other countries too, like "Észtország".
    return word in _NAMES or (word in HUNGARY and word != "magyar") or word.endswith("orszag")
