"""The markdown-it parser, set up with this package's rules in place of CommonMark's."""

from markdown_it import MarkdownIt

from builder.files import limits
from builder.syntax import blocks, inlines


def _configured() -> MarkdownIt:
    markdown = MarkdownIt("zero", {"maxNesting": limits.NESTING})
    markdown.block.ruler.at("paragraph", blocks.paragraph)
    for block in blocks.INTERRUPTING:
        name = f"aszf_{block.__name__}"
        markdown.block.ruler.before("paragraph", name, block, {"alt": ["paragraph"]})
    for inline in inlines.RULES:
        markdown.inline.ruler.push(f"aszf_{inline.__name__}", inline)
    markdown.inline.terminator_re = inlines.MARKUP
    markdown.inline.ruler2.enableOnly([])
    return markdown


MARKDOWN = _configured()
