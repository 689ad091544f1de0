"""The live preview: a page on loopback that follows the sources as they are saved.

`server` takes the browser's requests, `views` resolves and checks the sources for each, and `pages`
renders the chosen document as HTML.
"""
