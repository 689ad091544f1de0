"""Builds documents from a workspace's sources: Markdown clauses, TOML settings and price tables.

`settings` and `syntax` read the sources, `resolve` turns them into one provider's `model` tree,
`checks` finds faults in that tree, and `render` writes it as PDF, DOCX or HTML. `contracts` makes
contracts and summaries from it. `importers` and `roundtrip` go the other way, from documents to
sources; `prices`, `linking` and `merge` edit sources.

All of them use `workspace` (where files lie), `findings` (errors and warnings) and `messages`
(their translation), and the packages `files`, `hungarian`, `text`, `law`, `library` and `runtime`.
"""
