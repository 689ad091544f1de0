"""Telling a user that a module of their own hides one of the tool's.

It imports nothing of ours, since that is what may fail. So its message is not translated.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

_PACKAGES = ("builder", "notify", "archive")


def refuse_hidden_packages() -> None:
    """Stop with advice if a user's own file, such as `notify.py`, shadows one of our packages."""
    installed = Path(__file__).resolve().parent.parent
    for name in _PACKAGES:
        if name in sys.modules:
            found = getattr(sys.modules[name], "__file__", None)
        else:
            found = spec.origin if (spec := find_spec(name)) else None
        if found and (path := Path(found)).resolve().parent != installed / name:
            own = path.parent if path.stem == "__init__" else path
            raise ImportError(
                f'{own} hides the package "{name}", which is part of aszf. Rename it, for example '
                f"to my_{own.name}. If another program installed it, give aszf its own virtual "
                "environment.",
                name=name,
                path=str(own),
            )
