import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

from builder.contracts.summary_pdf import render_summaries
from builder.findings import Refusal
from builder.render.look import load_look
from builder.resolve import load_terms
from tests.releases import EFFECTIVE, change, provider_workspace


def summaries(workspace):
    terms = replace(load_terms(workspace, "proba"), effective=EFFECTIVE, draft=False)
    files = render_summaries(workspace, terms, load_look(workspace, terms.provider))
    return {plan: PdfReader(io.BytesIO(pdf)).pages for plan, pdf in files.items()}


def words(pages):
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_a_summary_has_the_regulations_parts_in_order(tmp_path):
    pages = summaries(provider_workspace(tmp_path))["duo"]
    parts = [
        "Otthon Duó",
        "Próba Távközlési Kft.",
        "Szerződés-összefoglaló",
        "E szerződés-összefoglaló az uniós jogszabályok követelményeinek megfelelően",
        "Az összefoglaló segít összehasonlítani a különböző szolgáltatásajánlatokat.",
        "A szolgáltatással kapcsolatos teljes körű tájékoztatást más dokumentumok tartalmazzák.",
        "Szolgáltatások",
        "Az internet-szolgáltatás sebessége és a jogorvoslati lehetőségek",
        "Ár ",
        "10 110 Ft",
        "A szerződés időtartama, megújítása és felmondása",
        "Funkciók fogyatékkal élő végfelhasználóknak",
        "Egyéb lényeges információk",
    ]
    places = [words(pages).index(part) for part in parts]
    assert places == sorted(places)
    assert len(pages) == 1
    for fact in ("2027. április 1.", "Példa utca 1.", "+36 1 555 0100", "102. cikkének (3)"):
        assert fact in words(pages)


def test_what_does_not_apply_is_dropped(tmp_path):
    text = words(summaries(provider_workspace(tmp_path))["hang"])
    assert "sebessége" not in text
    assert "berendezés" not in text.lower()
    assert "Lebeszélhető percek: 100 perc" in text


def test_a_summary_that_runs_over_names_the_section_unless_it_is_a_bundles(tmp_path):
    workspace = provider_workspace(tmp_path)
    long = f'\ndescription = "{"Hosszú leírás. " * 400}"'
    change(workspace, "plans", 'name = "Otthon Duó"', 'name = "Otthon Duó"' + long)
    assert len(summaries(workspace)["duo"]) == 2
    change(workspace, "plans", 'name = "Hang"', 'name = "Hang"' + long)
    with pytest.raises(Refusal, match=r'"Hang" takes 2 pages.*section, "Szolgáltatások"'):
        summaries(workspace)


@pytest.mark.parametrize("shrunk", ["text(size: 8pt)", "scale(y: 90%)", "scale(-90%)"])
def test_a_template_cannot_shrink_a_summary(tmp_path, shrunk):
    workspace = provider_workspace(tmp_path)
    (workspace.source / "templates").mkdir()
    template = f"#let tabulate(..cells) = {shrunk}[apró betű]\n"
    (workspace.source / "templates" / "document.typ").write_text(template, encoding="utf-8")
    with pytest.raises(Refusal, match=r"no text under 10 points.*apró betű"):
        summaries(workspace)
