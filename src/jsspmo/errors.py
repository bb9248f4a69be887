"""The error that jsspmo raises on purpose."""


class InputError(ValueError):
    """Bad input. The message is one line that names the cause and the remedy."""
