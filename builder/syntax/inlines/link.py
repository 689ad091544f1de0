"""The inline rule for links and images: `[words](address)`, `<address>`, `![alt text](file)`."""

import re

from markdown_it.rules_inline import StateInline

from builder.syntax.inlines.tokens import emit, emit_around, match_here

SCHEME = r"(?i:https?://|mailto:|tel:)"
"""The pattern of how a link's address may start: http://, https://, mailto: or tel:.

Any other address is printed as typed, so that no link can run a script or open a local file.
"""

_LABEL = r"\[(?P<inner>(?:\\.|[^\[\]\\]|\[[^\[\]]*\])*+)\]"
_TITLE = r'(?:\s+"[^"]*")?'
_LINK = re.compile(
    rf"{_LABEL}\((?:\{{\{{(?P<source>[^{{}}]*)\}}\}}|<(?P<spaced>{SCHEME}[^<>\n]+)>"
    rf"|(?P<url>{SCHEME}(?:\\.|[^\s()\\]|\([^\s()]*\))++)){_TITLE}\)",
    re.S,
)
_IMAGE = re.compile(rf'!{_LABEL}\(<?(?P<path>[^()<>"\n]+?)>?{_TITLE}\)', re.S)
_BARE = re.compile(rf"<(?:({SCHEME}[^\s<>]+)|([\w.+-]+@[\w-]+(?:\.[\w-]+)+))>")


def link(state: StateInline, silent: bool) -> bool:
    if match := match_here(state, _IMAGE):
        return emit(state, "image", match, path=match["path"], alt=_unescaped(match["inner"]))
    if state.linkLevel:
        return False
    if match := match_here(state, _BARE):
        url = match[1] or f"mailto:{match[2]}"
        return emit(state, "address", match, url=url, text=match[1] or match[2])
    if (match := match_here(state, _LINK)) and match["inner"].strip():
        url = _unescaped(match["url"] or match["spaced"] or "").replace(" ", "%20")
        state.linkLevel += 1
        emit_around(state, "link", match, url=url, source=match["source"])
        state.linkLevel -= 1
        return True
    return False


def _unescaped(source: str) -> str:
    return " ".join(re.sub(r"\\(\W|_)", r"\1", source).split())
