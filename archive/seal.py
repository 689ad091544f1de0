"""A PAdES signature on released PDFs, made and checked with pyHanko (the `seal` extra)."""

import logging
import os
import warnings
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from builder.files.text import read_bytes
from builder.findings import Origin, refusal
from builder.law import deadlines
from builder.messages import _
from builder.settings.provider import Provider
from builder.workspace import Workspace

if TYPE_CHECKING:
    from pyhanko.sign.signers import SimpleSigner

PASSWORD = "ASZF_SEAL_PASSWORD"
"""The name of the environment variable that holds the certificate's password."""

_FIELD = "aszf-seal"


@dataclass(frozen=True, slots=True)
class Sealer:
    """The certificate that a seal was made with."""

    subject: str
    sha256: str


def can_seal() -> bool:
    """Whether pyHanko, which makes and checks seals, is installed."""
    if find_spec("pyhanko") is None:
        return False
    # Its first import warns of deprecations in its own dependencies, which no user can act on.
    with warnings.catch_warnings(action="ignore"):
        import_module("pyhanko.sign.validation")
    return True


def seal(pdf_bytes: bytes, workspace: Workspace, provider: Provider) -> bytes:
    """Return the PDF with the provider's seal appended, or unchanged if it has no certificate."""
    if not provider.seal.certificate:
        return pdf_bytes
    signer = _signer(workspace, provider)

    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    metadata = signers.PdfSignatureMetadata(
        field_name=_FIELD, md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES
    )
    writer = IncrementalPdfFileWriter(BytesIO(pdf_bytes))
    field = fields.SigFieldSpec(_FIELD, readable_field_name=provider.company.name)
    fields.append_signature_field(writer, field)
    _tag_field(writer, provider.company.name)
    sealed = BytesIO()
    signers.PdfSigner(metadata, signer).sign_pdf(writer, existing_fields_only=True, output=sealed)
    return sealed.getvalue()


def _tag_field(writer: Any, description: str) -> None:
    """Add the signature field to the PDF's structure tree, as PDF/UA asks (ISO 14289-1, 7.18.4).

    It assumes the tree that Typst writes: one root element and a flat parent tree.
    """
    from pyhanko.pdf_utils import generic

    if "/StructTreeRoot" not in writer.root:
        return
    dictionary: Any = generic.DictionaryObject
    number: Any = generic.NumberObject
    name, tree = generic.NameObject, writer.root["/StructTreeRoot"]
    widget = writer.root["/AcroForm"]["/Fields"].raw_get(-1)
    page, _resources = writer.find_page_for_modification(0)
    parents, top = tree["/ParentTree"]["/Nums"], tree["/K"].raw_get(0)
    element = {
        "/Type": name("/StructElem"),
        "/S": name("/Form"),
        "/P": top,
        "/Pg": page,
        "/Alt": generic.TextStringObject(description),
        "/K": dictionary({name("/Type"): name("/OBJR"), name("/Obj"): widget, name("/Pg"): page}),
    }
    tagged = writer.add_object(dictionary({name(key): value for key, value in element.items()}))
    key = number(parents[-2] + 1)
    top.get_object()["/K"].append(tagged)
    parents.extend([key, tagged])
    tree["/ParentTreeNextKey"] = number(key + 1)
    widget.get_object()["/StructParent"] = key
    page.get_object()["/Tabs"] = name("/S")
    for changed in (top.get_object(), tree, page.get_object()):
        writer.update_container(changed)


def is_sealed(pdf: bytes) -> bool:
    """Whether a PDF seems to have a PAdES signature. The signature itself is not checked."""
    return b"/ByteRange" in pdf and b"/ETSI.CAdES.detached" in pdf


def check_seal(pdf: bytes) -> Sealer | None:
    """The certificate that sealed a PDF; None unless the signature is valid and covers every byte.

    Whether the certificate is trusted or revoked is not judged, so nothing is fetched.
    """
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    # pyHanko logs a traceback for each certificate that it does not trust.
    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        signature = PdfFileReader(BytesIO(pdf)).embedded_regular_signatures[-1]
        context = ValidationContext(trust_roots=[signature.signer_cert], allow_fetching=False)
        status = validate_pdf_signature(signature, context, skip_diff=True)
    except Exception:  # A damaged PDF can fail anywhere in the parser, in any way.
        return None
    if status.intact and status.valid and status.coverage == SignatureCoverageLevel.ENTIRE_FILE:
        certificate = status.signing_cert
        return Sealer(certificate.subject.human_friendly, certificate.sha256.hex())
    return None


def _signer(workspace: Workspace, provider: Provider) -> "SimpleSigner":
    """Load the provider's certificate and key, refusing one that is misplaced or out of date."""
    settings = Origin(workspace.name(workspace.provider_folder(provider.id) / "provider.toml"))
    if not can_seal():
        message = _(
            'Sealing needs pyHanko. Install aszf with its extra: `pip install ".[seal]"` in its '
            "folder."
        )
        raise refusal("seal", message, settings)
    path = (workspace.root / Path(provider.seal.certificate).expanduser()).resolve()
    if any(path.is_relative_to(kept.resolve()) for kept in (workspace.source, workspace.archive)):
        message = _(
            "The certificate holds a private key, and this folder is committed and archived. "
            "Move it outside the workspace, or into aszf_private."
        )
        raise refusal("seal", message, Origin(workspace.name(path)))
    own = f"{PASSWORD}_{provider.id.upper().replace('-', '_')}"
    password = os.environ.get(own, os.environ.get(PASSWORD, ""))
    signer = _open(read_bytes(path), os.fsencode(password))
    if signer is None or signer.signing_cert is None:
        message = _(
            "This cannot be opened as a certificate with its key. Use a PKCS#12 file (.p12 or "
            ".pfx), and set its password in the environment variable {variable}."
        )
        raise refusal("seal", message.format(variable=PASSWORD), Origin(str(path)))
    first, last = signer.signing_cert.not_valid_before, signer.signing_cert.not_valid_after
    if not first <= deadlines.now() <= last:
        message = _("The certificate is valid only from {first} to {last}. Use a current one.")
        message = message.format(first=first.date(), last=last.date())
        raise refusal("seal", message, Origin(str(path)))
    return signer


@lru_cache(maxsize=1)
def _open(pkcs12: bytes, password: bytes) -> "SimpleSigner | None":
    """The signer in a PKCS#12 file, or None if the file cannot be opened with this password.

    It is cached, since unlocking a key is slow on purpose and one release seals many PDFs.
    """
    from pyhanko.sign.signers import SimpleSigner

    try:
        signer: SimpleSigner = SimpleSigner.load_pkcs12_data(pkcs12, (), password or None)
    except (ValueError, TypeError, AttributeError):
        return None
    return signer
