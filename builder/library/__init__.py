"""The text that ships with the tool, as a workspace has taken and edited it.

`base` reads the shipped clause library and the one that a workspace started from, between which
`builder.merge.library` merges. `wording` loads the phrases of notices, contracts and other
documents. `questions` writes into provider.toml what a provider must confirm about the library.
"""
