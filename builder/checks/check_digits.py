"""The check digit that Hungarian tax numbers and bank accounts share."""

from itertools import cycle


def has_valid_check_digit(digits: str) -> bool:
    """Whether a block of digits ends in the right check digit.

    Weighted 9, 7, 3, 1 from the left, the digits must sum to a multiple of ten.
    """
    weighted = zip(map(int, digits), cycle((9, 7, 3, 1)))
    return sum(digit * weight for digit, weight in weighted) % 10 == 0
