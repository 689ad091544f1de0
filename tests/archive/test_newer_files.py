"""The ledger, changes.json and notices.json: from a newer version, or damaged."""

import json
from hashlib import sha256
from typing import get_args

import pytest

from archive.site.history import history
from builder.findings import Refusal
from notify.delivery.notices import load_notices
from notify.diff.changes import Kind
from tests.archive.shelves import shelve, stock
from tests.workspaces import document_of, run_json

NEWER, DAMAGED = "newer-format", "damaged-document"


def rule_of(read):
    try:
        read()
    except Refusal as refused:
        return refused.findings[0].rule
    return None


@pytest.mark.parametrize(
    ("fields", "hashed", "rules"),
    [
        ({"event": "hold", "ticket": 7}, True, []),
        ({"event": "publish", "bag": "2027-01-01"}, True, [NEWER]),
        ({"event": "publish"}, True, [NEWER]),
        ({"event": "publish"}, False, ["ledger-changed"]),
        ({"event": 7}, True, ["ledger-changed"]),
        ({"event": "withdraw"}, True, ["ledger-changed"]),
    ],
)
def test_a_ledger_entry(tmp_path, fields, hashed, rules):
    archive = stock(tmp_path, "2027-01-01")
    common = {"format": 1, "number": 2, "previous": archive.head(), "tool": "9.0"}
    times = {"time": "2027-01-02T10:00:00+01:00", "judged_on": "2027-01-02"}
    entry = json.dumps(common | times | fields).encode()
    digest = sha256(entry if hashed else b"").hexdigest().encode()
    with (archive.storage.folder / "ledger.jsonl").open("ab") as ledger:
        ledger.write(b'{"hash":"%s","entry":%s}\n' % (digest, entry))
    result = run_json(tmp_path, "archive", "verify", exit_code=len(rules))
    assert [finding["rule"] for finding in result["findings"]] == rules


def changes(**fields):
    change = dict.fromkeys(("id", "old_number", "new_number", "old_text", "new_text"), "")
    return json.dumps({"format": 1, "changes": [change | fields]})


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        *((changes(kind=kind, colour="red"), None) for kind in get_args(Kind)),
        (changes(kind="split"), NEWER),
        ('{"format": 2}', NEWER),
        ('{"format": 1}', DAMAGED),
        ('{"format": 1, "chan', DAMAGED),
        (changes(), DAMAGED),
    ],
)
def test_recorded_changes(tmp_path, content, rule):
    release = shelve(stock(tmp_path), "2027-01-01", {"changes.json": content.encode()})
    assert rule_of(lambda: history(None, [(release, document_of("# Cím\n\nSzöveg."))])) == rule


@pytest.mark.parametrize(
    ("fields", "rule"),
    [
        ({"languages": ["hu"]}, None),
        ({"format": 2}, NEWER),
        ({"variants": {"all": {"may_terminate": True}}}, NEWER),
        ({"plans": []}, "damaged-release"),
        ({"effective": "soon"}, "damaged-release"),
    ],
)
def test_the_notices(fields, rule):
    index = {"format": 1, "effective": "2027-01-01", "notice_required": True, "general": "all"}
    files = {
        "notices.json": json.dumps(index | {"plans": {}, "variants": {}} | fields).encode(),
        "notices/all/notice.pdf": b"%PDF",
        "notices/all/notice.json": b'{"format": 2}',
    }
    assert rule_of(lambda: load_notices(files.__getitem__, "2027-01-01")) == rule
