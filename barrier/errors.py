"""The errors that the package raises on purpose."""


class InputError(ValueError):
    """Bad input or usage. The message is one line and names the cause."""


class BeyondLimit(InputError):
    """The input is larger than a stated limit."""


class IntegrationError(ArithmeticError):
    """An integration cannot go on. The message names the time."""


class Undecided(ArithmeticError):
    """A proof did not go through. This says nothing about the truth of the statement."""
