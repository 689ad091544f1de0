"""Statutory periods and how they are counted.

`deadlines` holds the periods that the Eht. sets. It takes a day and gives the day on which a period
ends; it also tells the current time in Budapest.
"""
