"""The command line and the public Python API, which is the names in `__all__`.

`cli` finds a command in `commands`, which parses its `options`, calls a function of `workflows` and
prints the result through `views` and `output`. `api` lists those functions for Python users. They
are loaded on first use, so that the command line starts quickly. Every module here may change
without notice.
"""

# ruff: noqa: F405

from importlib import import_module
from typing import TYPE_CHECKING

from aszf.installation import refuse_hidden_packages

refuse_hidden_packages()

from builder.version import VERSION  # noqa: E402

__version__ = VERSION

__all__ = [
    "Finding",
    "NumberedDay",
    "Refusal",
    "Workspace",
    "add_provider",
    "add_questions",
    "add_version",
    "adopt_prices",
    "blank_contract",
    "build",
    "build_site",
    "campaign_statuses",
    "check",
    "check_file",
    "clause_at",
    "create_workspace",
    "diff",
    "export_notices",
    "export_prices",
    "import_document",
    "import_prices",
    "lift_hold",
    "link_references",
    "list_prices",
    "list_subscribers",
    "list_versions",
    "make_contracts",
    "place_hold",
    "prepare_campaign",
    "print_letters",
    "prune_archive",
    "purge_campaigns",
    "raise_prices",
    "read_bounces",
    "read_dispatch_log",
    "record_posting",
    "record_step",
    "reinstate_release",
    "release",
    "restart_campaign",
    "restore_email",
    "scaffold_changes",
    "send_notices",
    "send_test",
    "status",
    "update_from_word",
    "update_library",
    "verify_archive",
    "version_at",
    "withdraw_release",
    "write_history",
    "write_proof",
    "write_schemas",
]

if TYPE_CHECKING:
    from aszf.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'aszf' has no attribute {name!r}")
        return getattr(import_module("aszf.api"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
