"""Fills a Markdown wording file to make a summary, contract, notice or letter."""

from collections.abc import Mapping

from builder.files.text import read_text
from builder.findings import Origin, refusal, refuse_errors
from builder.library.wording import load_phrases, wording_files
from builder.messages import _
from builder.model import Blocks, Document, DocumentKind, plain
from builder.resolve.citations import targets_in
from builder.resolve.outline import Outliner
from builder.resolve.parameters import Values, provider_values
from builder.resolve.tree import TreeBuilder
from builder.syntax import parse
from builder.syntax.items import SourceHeading
from builder.workspace import Workspace


class WordingTemplate:
    """The template `wording/<name>.md`, parsed once, from which documents of one `kind` are made.

    It can use the parameters of `terms` and cite their clauses. `text` is the file's Markdown,
    where the caller has read it already.
    """

    def __init__(
        self,
        workspace: Workspace,
        terms: Document,
        name: str,
        kind: DocumentKind,
        text: str | None = None,
    ):
        self.workspace, self.terms = workspace, terms
        self.kind: DocumentKind = kind
        path = wording_files(workspace, terms.provider.id, f"{name}.md")[0]
        self.file = workspace.name(path)
        self.source = parse(read_text(path, self.file) if text is None else text, self.file)
        if not self.source.items and not self.source.findings:
            message = _("This file is empty. Write the text, or delete it to get the standard one.")
            raise refusal("wording", message, Origin(self.file, 1))
        self.phrases = load_phrases("clauses", workspace, terms.provider.id)
        self.targets = targets_in(terms.body)
        self.values = {
            **provider_values(terms.provider, terms.prices),
            "clauses": tuple(self.targets),
        }

    def fill(
        self, values: Values | None = None, slots: Mapping[str, Blocks] | None = None
    ) -> Document:
        """Make a document from the template, with `values` as further parameters.

        `slots` has the blocks for each `::: slot NAME`. Any error in the template is refused.
        """
        terms, findings = self.terms, list(self.source.findings)
        roots = Outliner(findings).outline(self.source.items, {**self.values, **(values or {})})
        builder = TreeBuilder(
            *(self.workspace, terms.provider.id, terms.prices, self.phrases, findings),
            targets=dict(self.targets),
            slots=slots or {},
        )
        title = ""
        for place, draft in enumerate(roots):
            if isinstance(draft.item, SourceHeading) and draft.item.level == 1:
                title = plain(builder.text.resolve(draft.item.spans, draft.values))
                roots[place : place + 1] = draft.children
                break
        body = builder.build(roots)
        refuse_errors(dict.fromkeys(findings))
        return Document(
            kind=self.kind,
            title=title or terms.title,
            provider=terms.provider,
            prices=terms.prices,
            body=body,
            effective=terms.effective,
            draft=terms.draft,
            assets=builder.images.assets,
        )


def compose(
    workspace: Workspace,
    terms: Document,
    name: str,
    kind: DocumentKind,
    values: Values | None = None,
    slots: Mapping[str, Blocks] | None = None,
) -> Document:
    """Make one document from the template `wording/<name>.md`, titled by its first `#` heading."""
    return WordingTemplate(workspace, terms, name, kind).fill(values, slots)
