"""Notices that another system sends: with the bill, or as a text message that points to them.

`writing` exports the waiting subscribers as a table with their PDFs. The other system's dispatch
log comes back: `log_rows` reads it, and `logs` records it in the journal as the proof.
"""
