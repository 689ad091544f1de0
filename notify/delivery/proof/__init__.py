"""The proof that notices went out, which the provider must be able to give (Eszr. 3. § (2)).

Journals come in, and documents to render as PDF go out. `campaign` proves a whole campaign,
`subscriber` one subscriber's part in it, and `history` lists one subscriber's notices over all
campaigns. They take their facts from `evidence`, and their tables and sections from `report`.
"""
