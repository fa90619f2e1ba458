"""The error for a fault in the figures, as against a fault in the course's own code."""


class BadInput(ValueError):
    """Figures or options that cannot be used. The message names the cause and the mend."""
