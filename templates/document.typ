// The look of every PDF. A workspace's templates/document.typ may redefine any name here;
// docs/branding.md says how.

#let look = json("look.json")
#let brand = rgb(look.brand)
#let ink = rgb(look.ink)
#let tint = rgb(look.tint)
#let grey = rgb("#555b63")
#let hairline = 0.4pt + rgb("#b9bfc7")
#let red = rgb("#a81c1c")
#let green = rgb("#0a6130")
#let step = 8mm

// Running text

#let inserted(body) = text(fill: green, underline(stroke: 0.7pt + green, offset: 0.16em, evade: false, body))
#let deleted(body) = text(fill: red, strike(stroke: 0.7pt + red, body))
#let divisible(word) = text(hyphenate: true, word)
#let gap = box(width: 0.25em)
#let web-link(url, body) = link(url, text(fill: ink, body))
#let clause-link(anchor, body) = link(anchor, text(fill: ink, body))

#let picture(file, width, alt, mark) = box(width: width, {
  image(file, width: 100%, alt: alt)
  if mark == "deleted" {
    place(top + left, line(start: (0%, 100%), end: (100%, 0%), stroke: 2pt + red))
  } else if mark == "inserted" {
    place(bottom + left, dy: 2pt, line(length: 100%, stroke: 2pt + green))
  }
})

// Paragraphs

#let indented(depth, body) = if depth == 0 { body } else {
  block(width: 100%, inset: (left: depth * step), body)
}

#let anchored(anchor) = if anchor != none [#metadata(none)#anchor]

#let run-in(depth, anchor, number, body) = indented(depth, par({
  anchored(anchor)
  if number != none { text(weight: "semibold", fill: ink, number + " ") + h(0.25em) }
  body
}))

#let hanging(depth, anchor, number, body, wide: false) = indented(depth - 1, par(hanging-indent: step, {
  anchored(anchor)
  if wide { number + " " } else { box(width: step, number) }
  body
}))

#let panel(body) = block(
  width: 100%, fill: tint, stroke: (left: 3pt + brand),
  inset: (left: 12pt, right: 10pt, y: 9pt), spacing: 1.2em, body,
)

// Headings. `number` and `title` are what the page shows; `listed` and `name` are plain text for
// the contents, the bookmarks and the running header.

#let outlined(level, anchor, listed, name, shown) = {
  show heading: shown
  [#heading(level: level, numbering: if listed != "" { (..) => listed }, name)#anchor]
}

#let section(level, anchor, number, title, listed, name) = outlined(level, anchor, listed, name, block(
  width: 100%,
  if number == none { title } else { number + " " + h(0.3em) + title },
))

#let annex(level, anchor, number, title, listed, name) = {
  pagebreak(weak: true)
  outlined(level, anchor, listed, name, block(width: 100%, {
    if number != none and title != none {
      text(size: 0.8em, weight: "regular", number + " ")
      linebreak()
    } else { number }
    title
  }))
}

// Tables

#let turned(body) = {
  set page(flipped: true)
  body
}

#let tabulate(
  style: "grid", columns: (), align: (), size: 9.5pt, caption: none, header: none,
  notes: (), marks: (:), tall: false, short: false, ..cells,
) = block(width: 100%, above: 1.2em, below: 1.2em, breakable: not short, {
  set par(justify: false, leading: 0.5em)
  if caption != none {
    block(sticky: true, below: 0.6em, par(text(weight: "semibold", fill: ink, caption)))
  }
  set text(size: size)
  set table.cell(breakable: tall)
  set grid.cell(breakable: tall)
  let cells = cells.pos()
  let count = columns.len()
  let grounds = (inserted: rgb("#eaf6ee"), deleted: rgb("#fcefef"))
  if style == "fields" {
    cells = cells.enumerate().map(((at, cell)) => {
      if calc.rem(at, count) == 0 { text(weight: "semibold", cell) } else if cell == [] {
        // Room for handwriting.
        v(1.5em)
      } else { cell }
    })
  } else if style == "signatures" {
    cells = cells.map(cell => if cell == [] { cell } else {
      block(width: 100%, stroke: (top: 0.6pt), inset: (top: 0.6em), cell)
    })
  }
  // PDF/UA wants header cells in a table. Without them, the cells are read as text, row by row.
  let arrange = if header == none { grid } else { table }
  arrange(
    columns: columns,
    align: if style == "signatures" { center } else if header == none { align } else {
      (x, y) => align.at(x) + if y == 0 { horizon } else { top }
    },
    inset: if style == "signatures" { (x: 1.5em, top: 4em, bottom: 0.3em) } else { (x: 0.45em, y: 0.5em) },
    stroke: if style == "grid" { hairline } else if style == "fields" { (x: none, top: none, bottom: hairline) },
    fill: (_, y) => {
      let mark = marks.at(str(y), default: none)
      if mark != none { grounds.at(mark) } else if y == 0 and header != none { tint }
    },
    ..if header != none {
      (table.header(..header.map(cell => text(weight: "semibold", fill: ink, cell))),)
    },
    ..cells,
  )
  for note in notes { block(above: 0.6em, par(note)) }
})

// Page furniture

#let logo(doc, width, height) = if look.logo != none {
  image(look.logo.file, width: calc.min(width, height * look.logo.ratio), alt: doc.words.logo)
}

#let linked(words) = {
  if words.len() > 200 or " " in words { return words }
  if words.starts-with("https://") or words.starts-with("http://") { return link(words, words) }
  if "@" in words { link("mailto:" + words, words) } else { words }
}

#let stamp(doc) = box(
  stroke: 0.07em + red, outset: (y: 0.3em), inset: (x: 0.5em), radius: 0.15em,
  text(fill: red, weight: "bold", doc.words.draft),
)

#let legend(doc) = par[#strong(doc.words.legend + ":") #inserted(doc.words.inserted), #deleted(doc.words.deleted)]

// Cuts a text to a few words that fit on a line of a header or footer.
#let brief(words, length, most: 7) = {
  let surplus = words.matches(regex("[\\p{L}0-9]+")).at(most, default: (start: words.len()))
  let letters = words.slice(0, surplus.start).clusters()
  let kept = letters.slice(0, calc.min(length, letters.len())).join(default: "")
  if kept == words { words } else { kept.trim(regex("[ ,(-]"), at: end) + "…" }
}

#let chapter-here() = {
  let chapters = heading.where(level: 1, outlined: true)
  let opening = query(chapters.after(here())).at(0, default: none)
  let at-top = opening != none and opening.location().page() == here().page() and opening.location().position().y < 40mm
  let chapter = if at-top { opening } else { query(chapters.before(here())).at(-1, default: none) }
  if chapter != none {
    brief(if chapter.numbering != none { (chapter.numbering)() + " " } + chapter.body.text, 100)
  }
}

#let running-header(doc, size) = context {
  set text(size: size, fill: grey)
  set par(justify: false)
  if query(<opening>).all(it => it.location().page() != here().page()) {
    block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 0.7em), {
      set par(leading: 0.55em)
      text(weight: "semibold", brief(doc.title, 85, most: if doc.draft { 6 } else { 7 }))
      if doc.draft { h(1fr) + stamp(doc) }
      if doc.cover {
        let chapter = chapter-here()
        if chapter != none { linebreak() + chapter }
      }
    })
  } else if doc.draft { h(1fr) + stamp(doc) }
}

#let running-footer(doc, size) = {
  set text(size: size, fill: grey)
  set par(justify: false)
  brief(doc.provider.name, 70, most: 12)
  if doc.cover and doc.in_force != "" { " · " + doc.in_force }
  h(1fr)
  let (before, between, after) = doc.page_number
  context before + str(here().page()) + between + str(counter(page).final().first()) + after
}

#let cover(doc) = page(
  header: none,
  footer: none,
  margin: (left: 34mm, right: 24mm, top: 30mm, bottom: 26mm),
  background: place(left, rect(width: 12mm, height: 100%, fill: brand)),
  {
    set par(justify: false)
    logo(doc, 70mm, 24mm)
    v(2fr)
    par(text(size: 17pt, weight: "semibold", doc.provider.name))
    v(5mm)
    show title: set text(size: if doc.title.len() < 90 { 32pt } else { 22pt })
    title(doc.title)
    if doc.subtitle != "" { block(above: 7mm, par(text(size: 15pt, fill: grey, doc.subtitle))) }
    block(above: 10mm, below: 10mm, line(length: 32mm, stroke: 2.5pt + brand))
    if doc.effective != "" {
      par(text(size: 13pt)[#doc.words.effective_label: #strong(doc.effective)])
    }
    if doc.draft {
      block(above: 9mm, par(text(size: 18pt, stamp(doc))))
      block(above: 6mm, par(text(fill: red, doc.words.draft_note)))
    }
    if doc.kind == "redline" { block(above: 9mm, legend(doc)) }
    v(3fr)
    for detail in doc.details {
      block(spacing: 0.7em, par(hanging-indent: 30mm, box(width: 30mm, text(fill: grey, detail.label)) + linked(detail.value)))
    }
  },
)

#let contents(doc) = {
  set par(justify: false)
  show outline.entry: it => {
    let level = it.level
    let number = if it.element.numbering != none { (it.element.numbering)() }
    let (indent, room) = ((0mm, 8mm), (8mm, 11mm), (19mm, 14mm)).at(level - 1)
    set text(weight: "semibold", fill: ink) if level == 1
    set text(size: 9.5pt) if level == 3
    block(above: if level == 1 { 1.2em } else { 0.62em }, below: 0.62em, inset: (left: indent + room, right: 8mm), link(
      it.element.location(),
      {
        h(-room)
        if number == none {} else if number.len() <= level * 3 or number.match(regex("^[IVX]{1,4}\\.$")) != none { box(width: room, number) } else { number + " " + h(0.3em) }
        it.body()
        " "
        box(width: 1fr, line(length: 100%, stroke: (paint: grey, thickness: 0.6pt, dash: "loosely-dotted")))
        sym.wj
        box(width: 0pt, box(width: 8mm, align(right, it.page())))
      },
    ))
  }
  heading(level: 1, outlined: false, bookmarked: true, doc.words.contents)
  outline(title: none, depth: 3)
  pagebreak(weak: true)
}

#let letterhead(doc) = {
  block(width: 100%, stroke: (bottom: 1.2pt + brand), inset: (bottom: 8pt), below: if doc.kind == "notice" { 7mm } else { 9mm }, grid(
    columns: (1fr, auto),
    column-gutter: 6mm,
    align: (left + bottom, right + bottom),
    par({
      text(size: 13pt, weight: "semibold", fill: ink, doc.provider.name)
      set text(size: 9pt, fill: grey)
      if doc.provider.address != "" { linebreak() + doc.provider.address }
      if doc.contact != "" { linebreak() + doc.contact.split(" · ").map(linked).join(" · ") }
    }),
    logo(doc, 48mm, 15mm),
  ))
  title(doc.title)
  if doc.subtitle != "" { block(above: 0.9em, par(text(size: 12pt, fill: grey, doc.subtitle))) }
  v(if doc.kind == "notice" { 1mm } else { 3mm })
}

// (EU) 2019/2243: the service and the provider stand right above the title, a logo to its right.
#let summary-head(doc) = block(width: 100%, stroke: (bottom: 1.2pt + brand), inset: (bottom: 7pt), below: 8pt, {
  grid(
    columns: (1fr, auto),
    column-gutter: 6mm,
    align: (left + bottom, right + bottom),
    {
      par(text(size: 12pt, {
        if doc.subtitle != "" { strong(doc.subtitle) + " · " }
        doc.provider.name
      }))
      block(above: 8pt, title(doc.title))
    },
    logo(doc, 45mm, 11mm),
  )
  par(doc.particulars.map(line => line.split(" · ").map(linked).join(" · ")).join(linebreak(), default: []))
})

// Whole documents

#let typography(body, compact: false, justify: false) = {
  set text(
    font: look.fonts,
    size: if compact { 10pt } else { 10.5pt },
    lang: "hu",
    region: "HU",
    // Only words in `divisible` are divided: fewer hyphens to read, and a third less time.
    hyphenate: false,
    // "Előfizető" must be found by any search, which a ligature can prevent.
    ligatures: false,
  )
  set par(
    justify: justify,
    linebreaks: "simple",
    leading: if compact { 0.5em } else { 0.68em },
    spacing: if compact { 0.75em } else { 1.05em },
  )
  set list(marker: (text(fill: ink)[•], text(fill: ink)[–]), indent: 2mm, body-indent: 3mm, spacing: if compact { 0.5em } else { 0.8em })
  set strong(delta: 200)
  show title: set text(size: 19pt, weight: "semibold", fill: ink)
  show title: set par(leading: 0.45em)
  show heading: set text(size: if compact { 10pt } else { 10.5pt }, weight: "semibold", fill: ink)
  show heading: set par(justify: false, leading: 0.5em)
  show heading: set block(above: if compact { 1em } else { 1.5em }, below: if compact { 0.6em } else { 0.85em })
  show heading.where(level: 1): set text(size: if compact { 11.5pt } else if justify { 15pt } else { 12.5pt })
  show heading.where(level: 2): set text(size: if compact { 10pt } else if justify { 12pt } else { 11pt })
  show footnote.entry: set text(size: if compact { 10pt } else { 9pt })
  set footnote.entry(indent: 0pt, separator: line(length: 30%, stroke: hairline))
  // A raised glyph of the font keeps the nominal size; a summary may hold nothing under 10 points.
  set super(size: 10pt, baseline: -0.3em) if compact
  set sub(size: 10pt) if compact
  body
}

// A notice of one fee fits on a page, and an address in it is never divided at a slash or hyphen.
#let letter-typography(body) = {
  set text(size: 10pt)
  set par(leading: 0.58em, spacing: 0.9em)
  set list(spacing: 0.62em)
  show title: set text(size: 17pt)
  show heading: set block(above: 1.2em, below: 0.7em)
  show heading.where(level: 1): set text(size: 11.5pt)
  show heading.where(level: 2): set text(size: 10pt)
  show regex("(https?://|www\\.)[^ ]+|[\\w.+-]+@[\\w.-]+"): box
  body
}

#let layout(doc, body) = {
  let compact = doc.kind == "summary"
  let small = if compact { 10pt } else { 8.5pt }
  show: typography.with(compact: compact, justify: doc.cover)
  let is-letter = doc.kind == "notice"
  show: if is-letter { letter-typography } else { it => it }
  // Typst reuses a layout only under equal page settings, so these get no more of `doc` than the
  // header and footer print. Contracts then share their layout, and so do terms and their redline.
  let common = (
    title: doc.title, draft: doc.draft, cover: doc.cover, words: doc.words, provider: doc.provider,
    page_number: doc.page_number, in_force: if doc.cover { doc.in_force } else { "" },
  )
  set page(
    paper: "a4",
    margin: if compact { (x: 16mm, top: 17mm, bottom: 16mm) }
      else if is-letter { (x: 21mm, top: 20mm, bottom: 20mm) } else { (x: 22mm, top: 28mm, bottom: 23mm) },
    header: running-header(common, small),
    header-ascent: 25%,
    footer: running-footer(common, small),
  )
  if not doc.cover [#metadata(none) <opening>]
  if doc.cover {
    cover(doc)
    if doc.contents { contents(doc) }
  } else if compact { summary-head(doc) } else { letterhead(doc) }
  body
}
