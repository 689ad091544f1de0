"""Reading an edited aszf.docx: the file in, its units and the stamp of its build out.

`reading` reads the whole file. `cover` then separates the terms from the template's pages around
them, and `numbers` splits each paragraph's number from its text. During the merge, `references`
updates the references whose targets were renumbered since the build.
"""
