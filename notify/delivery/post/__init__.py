"""Sending notices by post.

The subscribers who wait for a letter come in; PDFs to print and their dispatch lists go out.
`batches` groups the letters, `letters` typesets them, and `handing_in` records the day of posting.
`rerouting` moves subscribers between e-mail and post, and cancels batches.
"""
