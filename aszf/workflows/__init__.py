"""What each command does. These functions are the public API, and print nothing.

Each takes a workspace and keyword arguments, calls `builder`, `notify` and `archive`, and returns a
frozen result or raises `Refusal`. In the order of a provider's work: `scaffold` or `importing`
starts the sources; `check`, `build`, `prices`, `references`, `updating` and `library` serve
editing; `diff` and `change` describe the edits; `release` archives them; `site`, `delivery` and
`contract` use what was released; `status`, `archive` and `withdrawal` look after it.
"""
