"""The clause library that ships with the tool, and the one that a workspace started from.

`base` reads both as sets of files, and packs the copy that a workspace keeps in library-base.zip.
`builder.merge.library` uses them to merge a newer library into the workspace.
"""
