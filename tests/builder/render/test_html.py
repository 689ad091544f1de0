from dataclasses import replace

import lxml.html

from builder.model import Link, clauses, text
from builder.render import render
from builder.render.html import render_html
from tests.browsers import chromium
from tests.builder.render.samples import (
    LOOK,
    awkward,
    document,
    everything,
    paragraph,
    redline,
    row,
    table,
)
from tests.workspaces import needs_program

PAGE = lxml.html.fromstring(render(everything(), LOOK, "html"))


def test_each_clause_has_an_anchor_and_each_link_a_target():
    ids = PAGE.xpath("//@id")
    assert len(ids) == len(set(ids))
    assert {clause.id for clause in clauses(everything().body)} <= set(ids)
    assert {link[1:] for link in PAGE.xpath("//@href") if link.startswith("#")} <= set(ids)
    assert "9.9." not in [link.text for link in PAGE.iter("a")]


def test_the_page_is_self_contained():
    assert not PAGE.xpath("//script | //link")
    assert [source[:15] for source in PAGE.xpath("//@src")] == ["data:image/png;"]


def test_an_amount_does_not_break():
    assert "5\u00a0375\u00a0Ft" in PAGE.text_content()


def test_only_web_mail_and_phone_addresses_become_links():
    urls = [
        "https://a.example/é",
        "mailto:a@a.example",
        "javascript:alert(1)",
        "file:///x",
        "data:,",
    ]
    source = document(*(paragraph(Link(url, text("itt"))) for url in urls))
    page = lxml.html.fromstring(render(source, LOOK, "html"))
    assert page.xpath("//main//@href") == ["https://a.example/%C3%A9", "mailto:a@a.example"]


def test_origins_are_for_the_preview_only():
    assert not PAGE.xpath("//@data-file | //@data-line")
    preview = lxml.html.fromstring(render_html(everything(), LOOK, origins=True))
    found = preview.get_element_by_id("hatarido")
    assert (found.get("data-file"), found.get("data-line")) == ("aszf_source/clauses/hiba.md", "5")


@needs_program("chromium")
def test_axe_finds_nothing_and_a_phone_does_not_scroll_sideways():
    from axe_playwright_python.sync_playwright import Axe

    wide = document(table(row(*["szolgáltatás"] * 12), row(*["1"] * 12)), paragraph("x" * 200))
    sources = (everything(draft=True), everything("notice"), everything("summary"))
    with chromium() as browser:
        page = browser.new_page()
        for source in (*sources, redline(), awkward(), wide):
            page.set_content(render(source, LOOK, "html").decode())
            for width in (1280, 320) if source is sources[0] else (320,):
                page.set_viewport_size({"width": width, "height": 700})
                results = Axe().run(page)
                assert results.violations_count == 0, results.generate_report()
                assert page.evaluate("document.documentElement.scrollWidth") <= width


@needs_program("chromium")
def test_every_cell_is_aligned_as_its_column():
    align = ("right", "left", "center", *["right"] * 9)
    source = document(replace(table(row(*"abcdefghijkl"), row("", *"12345678901")), align=align))
    with chromium() as browser:
        page = browser.new_page()
        page.set_content(render(source, LOOK, "html").decode())
        script = "cells => cells.map(cell => getComputedStyle(cell).textAlign)"
        assert page.eval_on_selector_all("th, td", script) == [*align, *align]
