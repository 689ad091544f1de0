"""Reading running text: passages go in, and their figures and references come out.

`flat` lays a passage out as one string with offsets back to its nodes, and `prose` a whole
document. `quantities` finds the figures in any such string, with `numerals` for those in words.
`cells` applies that to tables, where the header says what a bare number is. `references` reads
typed references in the forms that `reference_forms` knows, and `targets` finds the clauses that
they lead to. `emails` validates e-mail addresses. Checks, diff, assessment, notice and importer
share these readers.
"""
