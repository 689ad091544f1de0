"""Individual contracts and contract summaries: one plan, as offered to one subscriber.

In come the resolved terms and a file of orders; out go `Document`s, ready to render.

`reading` reads each `order`, and `rules` checks it. `offer` (with `purchase`) works out its prices.
`offer_values`, `coming`, `call_prices`, `topics` and `tables` make the values and tables that the
wording prints. `summary` and `contract` (with `shared_text`) fill that wording, and
`summary_pdf` renders and checks each plan's summary.
"""
