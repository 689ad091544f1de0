"""Writing an imported provider into a workspace, either completely or not at all."""

from pathlib import Path

from builder.files.atomic import staged_folder, write_file
from builder.files.text import one_line
from builder.findings import Origin, refusal
from builder.importers.conversion import convert
from builder.importers.document import link_conversion, write_files
from builder.importers.report import REPORT_FILE, ImportReport, make_report, report_lines
from builder.messages import _
from builder.settings.fields import check_provider_id
from builder.workspace import Workspace


def write_sources(
    path: Path, root: Path, provider_id: str, *, name: str = "", website: str = "", email: str = ""
) -> ImportReport:
    """Import `path` as a new provider of the workspace at `root`."""
    workspace = Workspace(root.resolve())
    check_provider_id(provider_id)
    folder = workspace.provider_folder(provider_id)
    if folder.exists():
        message = _(
            'The provider "{id}" exists already, and an import never overwrites one. '
            "Choose another id, or remove its folder first."
        )
        raise refusal(
            "provider-exists", message.format(id=provider_id), Origin(workspace.name(folder))
        )
    given = {"provider.name": name, "provider.website": website, "provider.email": email}
    given = {key: one_line(value) for key, value in given.items() if one_line(value)}
    conversion = convert(path, provider_id, given, workspace)
    conversion, document = link_conversion(conversion, path, provider_id)
    report = make_report(conversion, document, folder, workspace.build / provider_id / REPORT_FILE)
    write_file(report.report_file, "\n".join([path.name, *report_lines(report), ""]))
    # One level above the providers, so that what a killed import leaves is never taken for one.
    with staged_folder(folder, within=workspace.source) as partial:
        write_files(conversion, partial)
    return report
