"""The error that jsspmo raises on purpose, and how the command reports a failure."""

BAD_INPUT, SHORTAGE, NO_PLAN, INTERRUPTED = 2, 3, 4, 130  # exit codes


class InputError(ValueError):
    """The input is wrong. The message is one line that names the cause and the remedy."""
