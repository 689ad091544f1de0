"""Writing an import's sources in memory: an outline in, Markdown and provider.toml out.

`chapters` splits the outline into files and writes their blocks. It uses `inline` for running text,
and `numbers` to keep each clause's printed number. `settings` then writes provider.toml.
"""
