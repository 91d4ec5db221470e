"""What `solve` returns."""

from __future__ import annotations

import os
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from fairspec._output.fields import ResultFields, transfers_document
from fairspec._output.page import report_page, require_page
from fairspec._output.plot import plot_chart
from fairspec._output.rent import Flat
from fairspec._output.spreadsheet import schedule_csv
from fairspec._output.summary import summary_html, summary_text
from fairspec._schedules.documents import RESULT_FORMAT
from fairspec._shared.tables import json_text, marked, output_format
from fairspec._shared.text import exact_text
from fairspec._shared.writing import write_atomically
from fairspec._terms.stored import terms_document

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, kw_only=True)
class Result(ResultFields):
    """A fair schedule with its payments, in exact numbers, already passed by the checker.

    `objective` is the makespan, or for goods the least value, and no fair schedule beats `bound`.
    `status` is `optimal` when they meet, `solver-optimal` when only a floating-point solver says that
    nothing is better, and otherwise `feasible`. `audited` says that the verified code of `check` passed it.
    Where the time limit had no room for that, faster code did.

    `payments` are in the table's unit. `transfers` and all of `rounded` are money, at the `rate` if there is
    one. `transfers` say who pays whom, and are None unless the payments sum to zero.

    With a `rent`, `dues` are what each pays in all, in whole cents that sum to it.
    """

    def to_dict(self) -> dict[str, Any]:
        """The document that `fairspec solve --json` prints."""
        return {
            "format": RESULT_FORMAT,
            "machines": list(self.machines),
            "jobs": list(self.jobs),
            "left_out": list(map(asdict, self.left_out)),
            "goods": self.goods,
            "fairness": self.fairness,
            "alpha": exact_text(self.alpha),
            "terms": terms_document(self.terms),
            "method": self.method,
            "assignment": list(self.assignment),
            "loads": [exact_text(load) for load in self.loads],
            "scheme": self.scheme,
            "payments": [exact_text(payment) for payment in self.payments],
            "shares": [exact_text(share) for share in self.shares],
            "needs_money": self.needs_money,
            "rate": self.rate and exact_text(self.rate),
            "currency": self.currency,
            "transfers": transfers_document(self.transfers),
            "rounded": self.rounded and self.rounded.to_dict(),
            "rent": self.rent and exact_text(self.rent),
            "dues": self.dues and [exact_text(due) for due in self.dues],
            "dues_envy": None if self.dues_envy is None else exact_text(self.dues_envy),
            "objective": exact_text(self.objective),
            "bound": exact_text(self.bound),
            "certificate": self.certificate.to_dict(),
            "status": self.status,
            "guarantee": self.guarantee,
            "repair": self.repair and self.repair.to_dict(),
            "audited": self.audited,
            "notes": list(self.notes),
        }

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON or the schedule as CSV, by the ending of the name."""
        if output_format(path) == "json":
            write_atomically(path, json_text(self.to_dict()))
        else:
            write_atomically(path, marked(Flat(self).csv() if self.dues else schedule_csv(self)))

    def save_report(self, path: str | os.PathLike[str]) -> None:
        """Write one self-contained HTML page that explains the result."""
        require_page(path)
        write_atomically(path, report_page(self))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each machine's jobs and payment as a bar. Needs the `plot` extra."""
        return plot_chart(self, ax)

    def __repr__(self) -> str:
        return Flat(self).text() if self.dues else summary_text(self)

    def _repr_html_(self) -> str:
        return Flat(self).notebook() if self.dues else summary_html(self)
