"""Reading the billing system's list of subscribers.

A CSV file or a workbook comes in, and tidy rows go out. `parts` finds the sheets, and `headers`
their columns by the known `titles`. `rows` reads each row with `cells`, `addresses`, `countries`
and `statuses`. Then `merging` joins one subscriber's rows, and `plans` recognises their plans.
"""
