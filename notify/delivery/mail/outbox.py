"""Writing the waiting e-mails as .eml files, to look at before anything is sent."""

from pathlib import Path

from builder.files.atomic import write_file
from builder.files.private import private_folder
from builder.law.deadlines import now
from builder.runtime.progress import Progress
from notify.delivery.journal.store import Journal
from notify.delivery.mail.mailing import Mailing
from notify.delivery.own_files import remove_own_files


def write_outbox(journal: Journal, mailing: Mailing, progress: Progress) -> Path:
    """Write each waiting e-mail as it would be sent. The journal is left as it is."""
    folder = private_folder(clear_outbox(journal))
    total, moment = journal.count("email"), now()
    restored = journal.restorations()
    for done, subscriber in enumerate(journal.in_state("email"), 1):
        _identity, message = mailing.write(
            subscriber, journal.token, moment, restored[subscriber.serial]
        )
        write_file(folder / f"{subscriber.serial:07}.eml", message, private=True)
        progress(done, total)
    return folder


def clear_outbox(journal: Journal) -> Path:
    """Delete the .eml files of an earlier rehearsal, and return the outbox's path.

    They may be for people who have since been sent their notice, or moved to post.
    """
    remove_own_files(journal.folder, "outbox")
    return journal.folder / "outbox"
