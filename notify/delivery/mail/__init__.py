"""Sending notices by e-mail, and reading the bounces.

The journal's waiting subscribers come in; messages go out, and each reply is recorded. `mailing`
builds a message from `cover`, `message` and `message_ids`. `sending` delivers it over a
`connection` to the `server` (with `login` and `tokens`), within the service's `limits`, and
`replies` classifies a refusal. `outbox` and `samples` rehearse. Afterwards `reports` parses the
returned mail, and `bounces` moves its subscribers to post.
"""
