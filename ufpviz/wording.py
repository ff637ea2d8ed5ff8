"""How numbers are put into words, for messages and pictures alike."""


def counted(number: int, singular: str, plural: str = "") -> str:
    """'1 edge', '1,200 edges'."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"
