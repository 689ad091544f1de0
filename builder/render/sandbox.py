"""Jinja for templates that users edit: it runs no code and leaves no name silently empty."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from jinja2 import StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from builder.findings import Origin, Refusal
from builder.render.templates import template_refusal


def sandbox(finalize: Callable[[object], object] | None = None) -> ImmutableSandboxedEnvironment:
    return ImmutableSandboxedEnvironment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=finalize,
    )


@contextmanager
def refusing_template_faults(file: str, *, lines: bool = True) -> Iterator[None]:
    """Turn any exception inside the block into a refusal of the Jinja template `file`.

    A template's expressions can raise anything. With `lines`, the refusal names the line.
    """
    try:
        yield
    except Refusal:
        raise
    except Exception as fault:
        if isinstance(fault, TemplateSyntaxError):
            reason, line = fault.message or "", fault.lineno
        else:
            frames = traceback.extract_tb(fault.__traceback__)
            own = [frame.lineno or 0 for frame in frames if frame.filename == "<template>"]
            reason, line = str(fault) or type(fault).__name__, own[-1] if own else 0
        raise template_refusal(reason, Origin(file, line if lines else 0)) from None
