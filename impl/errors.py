"""The errors that a user can meet, in every layer."""


class InputError(ValueError):
    """The input or the options cannot be used. The message names the cause and the place."""

    __module__ = "fairspec"


class NoSchedule(Exception):
    """No fair schedule meets the terms, if that was `proved`. If not, none was found within the limit.

    `conflict` has the keywords of `solve` that stand in the way, such as `max_jobs` or `fairness`.
    """

    __module__ = "fairspec"

    def __init__(self, message: str, proved: bool = False, conflict: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.proved, self.conflict = proved, conflict
