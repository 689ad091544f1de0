"""The grounds for a unilateral change that the terms themselves give (Ptk. 6:104. § (2) d))."""

from builder.findings import Origin, refusal, suggestion
from builder.messages import _
from builder.model import Clause, Document, Paragraph, clauses, plain
from builder.model.lookup import clauses_cited

GROUNDS_CLAUSE = "modositas-okai"
GROUND_PREFIX = "ok-"


def listed_grounds(terms: Document) -> dict[str, Clause]:
    """The clauses that the terms list as grounds for a unilateral change, by id.

    It is empty for terms that do not mark their grounds, such as imported ones.
    """
    holders = tuple(clause for clause in clauses(terms.body) if clause.id == GROUNDS_CLAUSE)
    return {clause.id: clause for clause in clauses(holders) if clause.id.startswith(GROUND_PREFIX)}


def find_ground(terms: Document, name: str, origin: Origin) -> Clause:
    """The clause whose id or number is `name`, refusing a name that finds none.

    Where the terms list their grounds, the clause must be one of those.
    """
    listed = listed_grounds(terms)
    known = listed or {clause.id: clause for clause in clauses(terms.body)}
    if found := known.get(name) or known.get(GROUND_PREFIX + name):
        return found
    cited = clauses_cited(known.values(), name)
    if len(cited) == 1:
        return cited[0]
    if listed:
        message = _('The terms being changed give no ground "{name}". Use one of: {known}.')
    else:
        message = _(
            'The terms being changed have no single clause "{name}". Give the id or the full '
            "number of the clause that allows the change."
        )
    message = message.format(name=name, known=", ".join(listed))
    raise refusal("unknown-ground", message + suggestion(name, known), origin)


def ground_text(ground: Clause) -> str:
    """A ground's heading, or else its first paragraph without a closing ", vagy" or punctuation."""
    paragraphs = (plain(block.content) for block in ground.body if isinstance(block, Paragraph))
    words = plain(ground.heading) or next(paragraphs, "")
    return words.removesuffix(", vagy").removesuffix("; vagy").rstrip(" ,;:.")
