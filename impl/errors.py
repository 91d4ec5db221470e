"""The error that bad input raises, in every layer."""


class InputError(ValueError):
    """The input or the options cannot be used. The message names the cause and the place."""

    __module__ = "fairspec"
