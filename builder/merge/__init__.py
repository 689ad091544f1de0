"""Three-way merging of source files, and checking a merge on the resolved terms.

Three versions come in: the common base, ours and theirs. Out come ours with their changes applied,
and the conflicts, at which ours is kept.

`trees` merges whole sets of files for a release, and `library` merges a newer clause library into a
workspace. They merge a file by TOML `keys`, by `lines` or, for the library's clauses, by
`paragraphs`. Afterwards, `checking` compares the resolved terms with the intended changes.
"""
