"""Small pieces of English that the messages of both languages share."""


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun.

    >>> counted(1, "state"), counted(1200, "state"), counted(2, "class", "classes")
    ('1 state', '1,200 states', '2 classes')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
