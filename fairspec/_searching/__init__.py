"""`fairspec.search` and `fairspec.sweep`: find an instance that breaks a bound, or prove there is none."""

from fairspec._searching.answering import search
from fairspec._searching.result import SearchResult
from fairspec._searching.sweep_result import SweepResult
from fairspec._searching.sweeping import sweep

__all__ = ["SearchResult", "SweepResult", "search", "sweep"]
