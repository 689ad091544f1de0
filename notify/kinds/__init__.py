"""The kinds of notice other than a change of the terms, such as reminders that a fixed term ends.

A kind is one wording file and one rule. A subscriber list and the released prices (`tariffs`) come
in; out go journal rows and PDFs, which `notify.delivery` sends.

`wording` finds the kind's file and its `rule`: one of the law's `rules`, or the workspace's `own`.
`loader` asks the rule who is due, and `writing` renders each distinct notice, with the values from
`plan_values` and `advice`.
"""
