from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pypdf import PdfReader

from archive.seal import check_seal, seal
from builder.findings import Refusal
from builder.settings.load import load_provider
from tests.archive.shelves import shelve, stock, text_pdf, tree
from tests.builder.render.reading import outloud_errors
from tests.workspaces import PROVIDER, edit, run, run_json

PDF = text_pdf("ASZF")
KEY = rsa.generate_private_key(65537, 2048)
PASSWORD = "jelszó-123"


def make_certificate(path, days_left=30):
    key, now = KEY, datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Próba Távközlési Kft.")])
    certificate = x509.CertificateBuilder(
        name, name, key.public_key(), 1, now - timedelta(60), now + timedelta(days_left)
    ).sign(key, hashes.SHA256())
    locked = serialization.BestAvailableEncryption(PASSWORD.encode())
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"", key, certificate, None, locked))
    return certificate.fingerprint(hashes.SHA256()).hex()


def sealing(root, certificate="aszf_private/seal.p12", days_left=30):
    """An empty archive whose provider has a certificate, and that certificate's fingerprint."""
    settings = f'{PROVIDER}\n[seal]\ncertificate = "{certificate}"\n'
    archive = stock(root, files={"providers/proba/provider.toml": settings})
    return archive, make_certificate(root / certificate, days_left)


def sealed(archive, pdf=PDF):
    return seal(pdf, archive.workspace, load_provider(archive.workspace, "proba"))


@pytest.fixture(autouse=True)
def password(monkeypatch):
    monkeypatch.setenv("ASZF_SEAL_PASSWORD", PASSWORD)


def test_without_a_certificate_the_pdf_is_unchanged(tmp_path):
    assert sealed(stock(tmp_path)) == PDF


def test_the_seal_is_a_pades_signature_appended_to_the_same_bytes(tmp_path):
    archive, fingerprint = sealing(tmp_path)
    pdf = sealed(archive)
    assert pdf.startswith(PDF)
    (field,) = PdfReader(BytesIO(pdf)).get_fields().values()
    assert field["/V"]["/SubFilter"] == "/ETSI.CAdES.detached"
    shelve(archive, "2027-01-01", {"aszf.pdf": pdf})
    result = run(tmp_path, "archive", "verify")
    assert "seals: 1" in result.stdout
    assert f"Próba Távközlési Kft. (certificate SHA-256 {fingerprint})" in result.stdout
    assert result.stderr == ""


@pytest.mark.parametrize(
    "spoil",
    [
        lambda pdf: pdf.replace(b"(ASZF)", b"(ASZE)"),
        lambda pdf: pdf + b"% appended\n",
        lambda pdf: pdf[:-40],
    ],
    ids=["changed", "appended", "cut"],
)
def test_a_broken_seal_is_named_even_where_the_ledger_was_made_to_match(tmp_path, spoil):
    archive, _fingerprint = sealing(tmp_path)
    pdf = spoil(sealed(archive))
    assert check_seal(pdf) is None
    shelve(archive, "2027-01-01", {"aszf.pdf": pdf})
    (finding,) = run_json(tmp_path, "archive", "verify", exit_code=1)["findings"]
    assert finding["rule"] == "seal"
    assert finding["file"] == "aszf_archive/proba/2027-01-01/data/aszf.pdf"


def test_a_seal_outlives_its_certificate(tmp_path, monkeypatch):
    archive, fingerprint = sealing(tmp_path, days_left=-1)
    monkeypatch.setattr("builder.law.deadlines.now", lambda: datetime.now(UTC) - timedelta(10))
    assert check_seal(sealed(archive)).sha256 == fingerprint


def test_a_wrong_password_is_refused_and_a_providers_own_comes_first(tmp_path, monkeypatch):
    archive, _fingerprint = sealing(tmp_path)
    monkeypatch.setenv("ASZF_SEAL_PASSWORD", "rossz")
    with pytest.raises(Refusal, match="ASZF_SEAL_PASSWORD"):
        sealed(archive)
    monkeypatch.setenv("ASZF_SEAL_PASSWORD_PROBA", PASSWORD)
    assert check_seal(sealed(archive))


@pytest.mark.parametrize("place", ["aszf_source/k.bin", "x/../aszf_archive/k.bin"])
def test_a_certificate_in_a_committed_folder_is_refused(tmp_path, place):
    (tmp_path / "x").mkdir()
    with pytest.raises(Refusal, match="holds a private key"):
        sealed(sealing(tmp_path, place)[0])


def test_an_expired_or_missing_certificate_is_refused(tmp_path):
    archive, _fingerprint = sealing(tmp_path, days_left=-1)
    with pytest.raises(Refusal, match="valid only from"):
        sealed(archive)
    (tmp_path / "aszf_private/seal.p12").unlink()
    with pytest.raises(Refusal, match="no such file"):
        sealed(archive)


def test_without_the_extra_sealing_is_refused_and_verify_says_what_it_skipped(
    tmp_path, monkeypatch
):
    archive, _fingerprint = sealing(tmp_path)
    shelve(archive, "2027-01-01", {"aszf.pdf": sealed(archive)})
    monkeypatch.setattr("archive.seal.find_spec", lambda name: None)
    with pytest.raises(Refusal, match="needs pyHanko"):
        sealed(archive)
    assert "seals were not checked" in run(tmp_path, "archive", "verify").stderr


def test_a_release_seals_every_pdf_keeps_it_accessible_and_keeps_the_key_out(tmp_path):
    archive, _fingerprint = sealing(tmp_path)
    run(tmp_path, "--today", "2027-01-01", "release", "--effective", "2027-01-01")
    edit(tmp_path / "aszf_source/clauses/10-szoveg.md", "Szöveg.", "Más szöveg.")
    run(tmp_path, "--today", "2027-02-01", "release", "--effective", "2027-06-01")
    (audit,) = run_json(tmp_path, "archive", "verify")["archives"]
    assert audit["seals"] == len(list(archive.storage.folder.rglob("*.pdf"))) > 4
    pdf = archive.latest().read("aszf.pdf")
    assert outloud_errors(pdf, tmp_path) == []
    assert "/Version" not in PdfReader(BytesIO(pdf)).root_object
    secrets = (PASSWORD.encode(), (tmp_path / "aszf_private/seal.p12").read_bytes())
    stored = filter(None, tree(archive.storage.folder).values())
    assert not any(secret in content for content in stored for secret in secrets)
