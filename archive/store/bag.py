"""A BagIt 1.0 bag (RFC 8493).

The bagit package validates these in the tests. It does not write them, since it produces
version 0.97 and changes the working directory of the whole process to do so.
"""

import hashlib
import re
import unicodedata
from collections.abc import Mapping

from builder.findings import Origin, Refusal, error
from builder.messages import _

ALGORITHMS = ("sha256", "sha512")
"""The hashes of a bag's manifests.

RFC 8493 section 2.4 recommends SHA-512; SHA-256 is what the ledger and most people use.
"""

_UNPORTABLE = re.compile(
    # "%" must be escaped in a manifest (section 2.1.3), and common validators do not unescape it.
    r'[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff<>:"\\|?*%]|^[.]|[.\s]$|^$'
    r"|^(con|prn|aux|nul|com\d|lpt\d)([.]|$)",
    re.IGNORECASE,
)
_PRIVATE_KEY = re.compile(rb"-----BEGIN [A-Z ]*PRIVATE KEY-----")


def bag_files(payload: Mapping[str, bytes], info: Mapping[str, str]) -> dict[str, bytes]:
    """Every file of the bag that holds `payload`, by its path. Empty `info` values are left out."""
    _check_payload(payload)
    data = {f"data/{composed(name)}": content for name, content in payload.items()}
    oxum = f"{sum(map(len, data.values()))}.{len(data)}"
    fields = {**info, "Payload-Oxum": oxum}
    lines = (f"{label}: {' '.join(value.split())}\n" for label, value in fields.items() if value)
    tags = {
        "bagit.txt": b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n",
        "bag-info.txt": "".join(lines).encode(),
        **_manifests("manifest", data),
    }
    return data | tags | _manifests("tagmanifest", tags)


def composed(name: str) -> str:
    """A file name in Unicode's composed form (NFC); macOS may return names decomposed."""
    return unicodedata.normalize("NFC", name)


def _manifests(kind: str, files: Mapping[str, bytes]) -> dict[str, bytes]:
    return {
        f"{kind}-{algorithm}.txt": "".join(
            f"{hashlib.new(algorithm, files[name]).hexdigest()}  {name}\n" for name in sorted(files)
        ).encode()
        for algorithm in ALGORITHMS
    }


def _check_payload(payload: Mapping[str, bytes]) -> None:
    """Refuse file names that a checkout on Windows or macOS would break, and private keys."""
    findings = []
    seen: dict[str, str] = {}
    for name, content in payload.items():
        origin = Origin(name.removeprefix("sources/"))
        if any(_UNPORTABLE.search(part) for part in name.split("/")):
            message = _(
                "This name cannot be archived, since not every system can read it back. Rename "
                'the file, without % < > : " \\ | ? * and without a dot at either end.'
            )
            findings.append(error("archive-name", message, origin))
        elif (twin := seen.setdefault(composed(name).casefold(), name)) != name:
            message = _('On Windows and macOS this is the same name as "{name}". Rename one.')
            findings.append(error("archive-name", message.format(name=twin), origin))
        elif name.lower().endswith((".p12", ".pfx")) or _PRIVATE_KEY.search(content):
            message = _(
                "This file holds a private key, and the archive would keep it for years. Move it "
                "out of aszf_source."
            )
            findings.append(error("archive-secret", message, origin))
    if findings:
        raise Refusal(*findings)
