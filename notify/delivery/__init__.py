"""Getting a notice to every affected subscriber, and proving it.

In come the notices (`notices`) and the billing system's subscriber list. Out go e-mails, printed
letters, exports for other systems, and a proof. The delivery of one release's notices, or of one
other kind of notice, is a campaign; its state is kept in a `journal`.

`subscribers` reads the list. `prepare` enters it into the journal with a `list_loader`, and
`routing` chooses e-mail or post. `mail`, `post` and `exports` send, and `lead_time` says what is
late. `status` and `proof` report, and `purge` erases the personal data at the end.
"""
