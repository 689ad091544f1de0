"""The messages that say why a row is unusable, or a subscriber is not reached in the usual way.

The journal stores the codes of these causes, so the codes never change. No message quotes personal
data.
"""

from builder.messages import _


def explain(cause: str, value: str = "") -> str:
    """Return the message for a cause's code, like "no-name"; an unknown code is returned as it is.

    `value` is the plan name, batch number or place that some messages quote.
    """
    explanations = {
        "no-id": _("The row has no subscriber id. Fill it in and prepare again."),
        "damaged-id": _(
            "A spreadsheet program has rounded the id, like 1,23E+11. Export the list again."
        ),
        "shared-id": _(
            "An earlier row or list has the same id with another name. Correct the id or the name."
        ),
        "other-name": _(
            "An earlier list gave this id another name, and a notice that went out keeps that "
            "name. If this is somebody else, give them an id of their own and prepare again."
        ),
        "second-id": _(
            "An earlier list has these contacts under another id, so one person may be told "
            "twice. If it is the same subscriber, write the earlier id and name, and prepare "
            "again with --exclude-missing."
        ),
        "other-email": _(
            "The notice went to another e-mail address than this list gives. If it did not "
            "arrive, send a letter with `aszf notify letters --subscriber ID`."
        ),
        "other-address": _(
            "The letter went to another address than this list gives. If it did not arrive, "
            "send another with `aszf notify letters --subscriber ID`."
        ),
        "added-up": _("An earlier list gives this subscriber another contract, which counts too."),
        "ends-later": _(
            "The contract has ended by --today, but not yet by the clock, so the notice is sent. "
            "Check the day that you gave."
        ),
        "extra-cells": _(
            "The row has more cells than the header, so its values may have shifted. "
            "Put quotation marks around the value that holds the separator."
        ),
        "too-long": _("A cell is too long for a name or an address. Shorten it."),
        "no-name": _("The subscriber has no name. Fill it in and prepare again."),
        "no-address": _(
            "The notice cannot go by e-mail, and the postal address is incomplete. "
            "Fill in the postcode, the town and the street, and prepare again."
        ),
        "bad-postcode": _(
            "The notice cannot go by e-mail, and the postcode is not four digits. "
            "Correct it, or give the country of a foreign address, and prepare again."
        ),
        "unprintable": _(
            "The fonts cannot print the name or the address. "
            "Write it in Latin letters and prepare again."
        ),
        "bad-email": _(
            "The e-mail address is missing or not valid, so a letter is sent. "
            "Correct it to send an e-mail instead."
        ),
        "unclear-consent": _(
            "Consent to e-mail is unclear, or differs between the subscriber's rows, so a letter "
            "is sent. Write igen or nem."
        ),
        "other-contact": _(
            "The subscriber's rows give different addresses, and the first is used. "
            "Check that it is the right one."
        ),
        "unknown-plan": _(
            'The release has no plan "{plan}", so the notice with every change is sent. '
            "Write the plan's id or name, or give its id under [delivery.plan_names]."
        ).format(plan=value),
        "ambiguous-plan": _(
            'More than one plan is called "{plan}", so the notice covers them all. '
            "Write the plan's id, or give the id under [delivery.plan_names]."
        ).format(plan=value),
        "former": _("The list says that the contract has ended, so no notice is sent."),
        "in-contract": _(
            "The contract was signed after the release and announced the change, so no late "
            "notice is sent."
        ),
        "unclear-status": _(
            "It is unclear whether the contract has ended, so the notice is sent. "
            "Correct the status or the date, or explain the status under [delivery.statuses]."
        ),
        "hidden-row": _(
            "The row is filtered out or hidden, so it was not read. "
            "If it should count, show it and prepare again."
        ),
        "missing": _(
            "An earlier list had this subscriber, who is still to get the notice. "
            "If they have left, prepare again with --exclude-missing."
        ),
        "excluded": _(
            "The subscriber is missing from a newer list and was excluded. "
            "A list that has them brings them back."
        ),
        "placeholder-email": _(
            "The e-mail address only fills the cell, like nincs@nincs.hu, so a letter is sent. "
            "Correct it to send an e-mail instead."
        ),
        "shared-email": _(
            "Three or more people have this e-mail address, so it may be a placeholder. "
            "If it is not theirs, empty the cell and prepare again."
        ),
        "no-house-number": _(
            "The street has no house number, so the letter may come back. "
            "Fill it in, or map its column with --column house_number=TITLE."
        ),
        "totals-row": _("The row looks like a total and was skipped. Check that it is one."),
        "further-notice": _(
            "The plans have changed, and the notice that went out lacks changes that concern "
            "them. Run `aszf notify send` to send a further one."
        ),
        "letter-void": _(
            "The letter printed in batch {batch} no longer fits the subscriber's data. "
            "Take it out, or run `aszf notify letters --reprint {batch}`."
        ).format(batch=value),
        "now-unaffected": _(
            "An earlier list gave an affected plan, but this one does not, so no notice is sent. "
            "Check that this list has all of the subscriber's plans."
        ),
        "plan-not-known": _(
            '"{plan}" is not the name of exactly one plan in force. '
            "Write the plan's id, or give the id under [delivery.plan_names]."
        ).format(plan=value),
        "no-price": _(
            "The notice must state a price, and the subscriber's plan is not known. "
            "Correct the plan in the list, or enter it in plans.toml, and prepare again."
        ),
        "no-comparison": _(
            "This plan or a cheaper one has no speed or channels in plans.toml, so the notice may "
            "not name the best similar plan. Add them, or name one in the column `recommended`."
        ),
        "not-on-sale": _(
            "The recommended plan is unknown or not on sale, so the tool chooses one. Correct it."
        ),
        "bad-term-end": _(
            "The fixed term's last day cannot be read, so no reminder is sent. "
            "Write it like 2027-06-30, or leave it empty for an indefinite contract."
        ),
        "too-few-reminders": _(
            "The fixed term ends too soon for all three reminders (Eht. 134. § (14)). "
            "Those that still fit are sent."
        ),
        "run-sooner": _(
            "Weekly runs would not fit all three reminders in before the fixed term ends. "
            "Prepare and send every day."
        ),
        "term-ended": _(
            "The fixed term has ended with fewer than three reminders on record "
            "(Eht. 134. § (14)). No more are sent."
        ),
        "leaving": _("The contract ends by the fixed term's last day, so no reminder is sent."),
        "old-text": _(
            "The subscriber holds an earlier text of this notice. To send the present one, "
            "raise `revision` in the notice's settings and prepare again."
        ),
        "bad-day": _(
            "The notice's day cannot be read, so nothing is sent. Write it like 2027-06-30."
        ),
        "day-passed": _("The notice's day has passed, so nothing is sent. Give a later one."),
        "short-lead": _(
            "Less than the notice's lead time is left. Give a later day, or send with --late."
        ),
        "bad-value": _(
            "A cell that the notice prints is empty, or cannot be printed as it asks. "
            "Correct the cell or the notice, and prepare again."
        )
        + (f" ({value})" if value else ""),
        "outdated": _(
            "The notice in batch {batch} no longer fits the subscriber's data or the terms. Unless "
            "it has gone out, run `aszf notify letters --reprint {batch}` and prepare again."
        ).format(batch=value or "N"),
        "not-due": _("By a later list, this notice is not due."),
        "missed": _("The notice did not go out while it was true, and is no longer sent."),
        "undelivered": _("The dispatch log says that the notice did not go out."),
        "rejected": _("The mail server rejected the e-mail for good, so a letter is sent."),
        "bounced": _("The e-mail came back, so a letter is sent."),
        "deferred": _("The mail server did not take the e-mail yet. Run `aszf notify send` again."),
        "refused": _(
            "The mail server refused the e-mail, but not over the subscriber's mailbox. "
            "Run `aszf notify send` again, or ask for a letter with `aszf notify letters`."
        ),
        "moved": _("A letter was asked for with `aszf notify letters`."),
    }
    return explanations.get(cause, cause)
