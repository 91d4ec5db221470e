"""The one door to HiGHS, which reports a fault by a status that is easy to overlook."""

from typing import Any


class Rejected(Exception):
    """HiGHS did not take a model or an option, or failed on it. An entry above 1e15 is enough."""


class Highs:
    """`highspy.Highs`, silent and on one core. Any call that returns an error raises `Rejected`."""

    def __init__(self, **options: object) -> None:
        import highspy

        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._error = highspy.HighsStatus.kError
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            self.setOptionValue(name, value)

    def __getattr__(self, name: str) -> Any:
        attribute = getattr(self._highs, name)

        def checked(*arguments: object) -> Any:
            outcome = attribute(*arguments)
            if isinstance(outcome, type(self._error)) and outcome == self._error:
                raise Rejected(name)
            return outcome

        return checked if callable(attribute) else attribute

    def outcome(self) -> str:
        """Solve, and name the model's status, such as `kOptimal`."""
        # A thread's first run fixes its number of cores until a reset, and the caller may want another.
        self.resetGlobalScheduler(True)
        try:
            self.run()
        finally:
            self.resetGlobalScheduler(True)
        return str(self.getModelStatus().name)
