"""Writing and reading Hungarian: values go in and text comes out, or the other way round.

`numbers`, `dates` and `roman` format and parse values. `suffixes` adds case endings to them, and
`articles` chooses "a" or "az". `spelling` has `fold`, which lower-cases text and strips its
accents; "folded" text means that throughout the project.
"""
