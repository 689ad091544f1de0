"""The fields of a subscriber list, and the column titles that billing systems use for them."""

import re

_WHO = ("", "előfizető", "előfizetői", "ügyfél", "vevő", "partner", "customer", "subscriber")
_NOTICE = ("levelezési", "értesítési", "kapcsolattartási")
_EMAIL = ("e-mail", "e-mail cím", "e-mail címe", "e-mail address", "ímél", "mail")


def _combined(prefixes: tuple[str, ...], *titles: str) -> tuple[str, ...]:
    """Every prefix joined with every title: ("ügyfél",) and "név" give ("ügyfél név",)."""
    return tuple(f"{prefix} {title}" for prefix in prefixes for title in titles)


ADDRESS_TITLES: dict[str, tuple[str, ...]] = {
    "postal_code": (
        *("irányítószám", "irányítószáma", "irsz", "ir. szám", "isz"),
        *("postcode", "postal code", "zip", "zip code"),
    ),
    "city": (
        *("település", "települése", "településnév", "település neve", "város", "helység"),
        *("helységnév", "irsz, település", "irányítószám, település"),
        *("irányítószám és település", "city", "town"),
    ),
    "street": (
        *("utca", "utcanév", "utca, házszám", "utca és házszám", "utca, hsz", "közterület"),
        *("közterület neve", "közterületnév", "közterület, házszám", "street", "street address"),
    ),
    "street_type": ("közterület jellege", "közterület típusa", "közterület jelleg"),
    "house_number": (
        *("házszám", "hsz", "házszám/hrsz", "hsz/hrsz", "házszám, emelet, ajtó"),
        *("house number", "house no"),
    ),
    "lot": ("hrsz", "helyrajzi szám"),
    "building": ("épület", "ép", "building"),
    "staircase": ("lépcsőház", "lh", "lph", "lépcső"),
    "floor": ("emelet", "em", "emelet, ajtó", "em./ajtó", "emelet és ajtó", "floor"),
    "door": ("ajtó", "ajtószám", "door"),
    "post_box": ("postafiók", "pf", "postafiók száma", "PO box"),
    "address": ("cím", "címe", "teljes cím", "address"),
    "country": ("ország", "országkód", "country"),
}

ADDRESS_KINDS: dict[str, tuple[str, ...]] = {
    "mailing_": (*_NOTICE, "lev", "ért", "postai", "posta", "postázási", "kézbesítési", "mailing"),
    "": (*_WHO[1:], "állandó", "lakcím", "lakóhely", "székhely", "állandó lakcím"),
    "billing_": ("számlázási", "száml", "számla", "számlaküldési", "billing", "invoice"),
    "site_": (
        *("telepítési", "létesítési", "felszerelési", "szolgáltatási", "bekötési", "végpont"),
        *("hozzáférési pont", "installation", "service"),
    ),
}
"""The kinds of address, in order of preference for a letter.

A key is the prefix of the kind's field names, and its value the words that mark it in a title.
"""


def _address_titles() -> dict[str, tuple[str, ...]]:
    fields = {}
    for kind, words in ADDRESS_KINDS.items():
        # "Levelezési irsz.", "Levelezési cím – irsz." and "Irsz. (levelezési)"
        words += _combined(words, "cím", "hely", "address")
        for field, titles in ADDRESS_TITLES.items():
            fields[kind + field] = (*_combined(words, *titles), *_combined(titles, *words))
    for field, titles in ADDRESS_TITLES.items():
        fields[field] += titles
        fields["mailing_" + field] += (
            () if field == "postal_code" else _combined(("postal",), *titles)
        )
    fields["address"] += ("lakcím", "állandó lakcím", "lakóhely", "székhely", "lakcím/székhely")
    fields["site_address"] += _combined(ADDRESS_KINDS["site_"], "hely", "helye")
    return fields


TITLES: dict[str, tuple[str, ...]] = {
    "id": (
        *_combined(_WHO, "azonosító", "azonosítója", "azon", "id"),
        *_combined(("ügyfél", "vevő", "partner"), "szám", "kód", "száma", "kódja"),
        *_combined(("customer", "subscriber", "account"), "number", "no", "id"),
        *("előfizetőkód", "előfizető kódja", "előfizetői kód"),
    ),
    "name": (*_combined(_WHO, "név", "neve", "name"), "teljes név", "full name", "címzett"),
    "name_prefix": ("előtag", "névelőtag", "titulus"),
    "family_name": ("vezetéknév", "családnév", "családi név", "last name", "surname"),
    "given_name": ("keresztnév", "utónév", "first name"),
    "company": ("cégnév", "cég neve", "szervezet neve", "company", "company name"),
    "email": _combined(_WHO, *_EMAIL),
    "notice_email": _combined(_NOTICE[:2], *_EMAIL),
    **_address_titles(),
    "e_notice": (
        *("e-értesítés", "elektronikus értesítés", "e-mail értesítés", "e-mailes értesítés"),
        *("értesítés e-mailben", "elektronikus értesítést elfogad", "e-mail notice"),
        *("elektronikus értesítés elfogadása", "electronic notice", "e-notice consent"),
    ),
    "plans": (
        *("plan", "díjcsomag", "díjcsomagok", "díjcsomag neve", "csomag", "csomagok"),
        *("tarifa", "tarifacsomag", "tariff", "package"),
    ),
    "options": (),  # See OPTIONS, since a list may have several such columns.
}
"""The column titles that are recognised for each field.

A bare "hozzájárulás" or "consent" is left out on purpose: it may be consent to marketing.
"""

_CONTRACT = ("szerződés", "előfizetés", "szolgáltatás", *_WHO)
_DAY = ("", "dátuma", "napja", "ideje", "időpontja")
_FIXED_TERM = ("határozott idő", "határozott időtartam", "hűségidő", "hűség", "hűségidőszak")

SECOND_TITLES: dict[str, tuple[str, ...]] = {
    "id": (
        *("szerződésszám", "szerződés száma", "szerződés azonosító", "szerződés azonosítója"),
        *("szerz. szám", "folyószámlaszám", "contract number", "contract no", "contract id"),
    ),
    "name": (
        *_combined(("szerződő", "számlafizető", "számlázási", "levelezési"), "név", "neve"),
        *("szerződő", "előfizető", "ügyfél", "név/cégnév", "customer", "subscriber"),
    ),
    "email": _combined(("kapcsolattartási", "kapcsolattartó", "elsődleges"), *_EMAIL),
    "e_notice": (
        *("értesítés módja", "értesítési mód", "értesítési csatorna", "értesítés formája"),
        *("notice method", "notification method", "notification channel"),
    ),
    "plans": (
        *("csomagnév", "csomag neve", "díjcsomag kód", "díjcsomag kódja", "szolgáltatáscsomag"),
        *("termék", "termék neve", "szolgáltatás", "szolgáltatások", "szolgáltatás neve"),
        *("előfizetés", "product", "service"),
    ),
    "status": _combined(_CONTRACT, "státusz", "státusza", "állapot", "állapota", "status"),
    "active": ("aktív", "aktív-e", "élő", "active"),
    "ended": (
        *_combined(
            ("megszűnés", "megszüntetés", "szerződés megszűnésének", "megszűnési"),
            *("dátuma", "dátum", "napja", "ideje", "időpontja"),
        ),
        *("megszűnés", "megszűnt", "megszűnt-e", "termination date", "terminated"),
    ),
    "signed": (
        *_combined(("szerződéskötés", "szerződés aláírásának", "aláírás"), *_DAY),
        *("szerződés kelte", "szerződés dátuma", "signed on", "signing date", "date signed"),
    ),
    "term_end": (
        *_combined(_FIXED_TERM, "vége", "lejárata", "lejárat", "lejár", "utolsó napja"),
        *_combined(_combined(_FIXED_TERM, "lejáratának", "végének"), *_DAY),
        *("szerződés lejárata", "lejárat", "lejárat dátuma", "fixed term end", "end of term"),
    ),
    "recommended": (
        *_combined(("ajánlott", "javasolt"), "díjcsomag", "csomag", "tarifa"),
        "recommended plan",
    ),
    "audience": _combined(
        ("ügyfél", "előfizető", "customer"), "típus", "típusa", "szegmens", "type"
    ),
    "phone": (
        *("mobilszám", "mobiltelefonszám", "mobiltelefon", "sms szám", "mobile number", "msisdn"),
        *("értesítési telefonszám", "telefonszám", "phone number"),
    ),
}
"""Fallback column titles, tried in order for a field that has no column yet.

A list may have several of one field's titles without a conflict. "Szerződés vége" is no title of
`ended`: it may be the end of a fixed term, after which the contract goes on.
"""

# The title of a further plan column, as `column_key` gives it: "tvcsomag" or "dijcsomag2". A list
# may have a column for each service.
FURTHER_PLANS = re.compile(r"(internet|net|tv|televizio|telefon|mobil)?(dij)?csomag\d*")

# The title of an add-on column, as `column_key` gives it: "kiegeszitok", "kiegeszitoszolgaltatas2"
# or "opciok"
OPTIONS = re.compile(
    r"(kiegeszito(k|szolgaltatas(ok)?|csomag(ok)?)?|kiegeszites(ek)?|opcio(k)?|extrak|addons?)\d*"
)
