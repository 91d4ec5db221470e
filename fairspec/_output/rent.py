"""A flat in flatmates' words: who lives where, what each pays, and why nobody would swap."""

from decimal import Decimal
from fractions import Fraction

from fairspec._output.fields import ResultFields
from fairspec._output.layout import (
    html_lines,
    html_table,
    html_text,
    notebook_block,
    paragraphs,
    shortened,
    text_table,
)
from fairspec._output.left_out import left_out_sentences
from fairspec._shared.tables import csv_text, inert
from fairspec._shared.text import exact_text, some_names
from fairspec._version import __version__
from impl.checking.rent import rest_of_rent

BARRED_ROOMS = "In all this, a room that someone cannot take counts at the least that anyone else put on it."
# With more rooms than this, the page folds each person's table away.
_ROOMS_UNFOLDED = 8


class Flat:
    """The views of a result that has dues."""

    def __init__(self, result: ResultFields) -> None:
        self.result, self.names, self.dues = result, result.machines, result.dues or ()
        self.rooms = [result.bundles[name][0] for name in self.names]
        self.gains = [value - due for value, due in zip(result.loads, self.dues, strict=True)]
        self.rent = sum(self.dues, Fraction(0))
        self.heading = f"{result._words.size}; the rent is {result._units.money(self.rent)}"

    def _money(self, *amounts: Fraction) -> list[str]:
        return [self.result._units.money(amount, cents=True) for amount in amounts]

    def _table(self) -> tuple[list[str], list[list[str]]]:
        rows = zip(self.names, self.rooms, self.dues, self.result.loads, self.gains, strict=True)
        header = [self.result._words.machine, "room", "rent", "worth", "gain"]
        return header, [[name, room, *self._money(*amounts)] for name, room, *amounts in rows]

    def _reasons(self) -> list[str]:
        result, lines = self.result, ["A gain is what a room is worth to that person, less its rent."]
        if result.dues_envy:
            lines.append(
                f"Rounded to whole cents, someone would gain {result._units.money(result.dues_envy)} by "
                "taking another’s room at its rent. Before rounding, nobody would."
            )
        else:
            lines.append("Nobody would rather have another’s room at its rent.")
        exact = rest_of_rent(self.rent, result.payments)
        lines.append(
            f"The worst off gains {self._money(min(self.gains))[0]}. "
            f"{'No' if exact == list(self.dues) else 'Rounding aside, no'} other rents leave the worst off "
            f"better off, unless someone would rather swap{' or a rent is below 0' * (min(exact) == 0)}."
        )
        if min(self.gains) < 0:
            lines.append("A gain below 0 means that the room costs more than they said it is worth.")
        pins = zip(result.jobs, result.terms.pinned, strict=False)
        if promised := [f"{room} to {self.names[pin]}" for room, pin in pins if pin is not None]:
            lines.append(f"Promised: {some_names(promised)}.")
        if result._problem.has_forbidden:
            lines.append(BARRED_ROOMS)
        return [*lines, *result.notes]

    def text(self) -> str:
        header, rows = self._table()
        table = text_table(header, [[shortened(cell, 30) for cell in row[:2]] + row[2:] for row in rows])
        opening = paragraphs([self.heading, *left_out_sentences(self.result.left_out)])
        return "\n\n".join([opening, table, paragraphs(self._reasons())])

    def notebook(self) -> str:
        return notebook_block(
            f"<p><b>{html_text(self.heading)}</b></p>",
            html_lines(left_out_sentences(self.result.left_out)),
            html_table(*self._table()),
            html_lines(self._reasons()),
        )

    def csv(self) -> str:
        dues = (f"{Decimal(exact_text(due)):.2f}" for due in self.dues)
        rows = zip(map(inert, self.names), map(inert, self.rooms), dues, strict=True)
        return csv_text([["person", "room", "rent"], *map(list, rows)])

    def page_sections(self) -> list[str]:
        header, rows = self._table()
        return [
            html_lines(left_out_sentences(self.result.left_out), "quiet"),
            f'<div class="rooms">{html_table(header[:3], (row[:3] for row in rows))}</div>',
            f"<h2>Why it is fair</h2>{html_lines(self._reasons())}",
            "<h2>Every room at its rent</h2>",
            html_lines(["Find your name. Your own room is marked, and the others follow by gain."], "quiet"),
            *map(self._choices, range(len(self.names))),
            f"<footer>Made by fairspec {__version__} and checked in exact arithmetic.</footer>",
        ]

    def _choices(self, person: int) -> str:
        """The rooms as this person sees them."""
        instance, holders = self.result._problem.instance, self.result.assignment
        gains = {
            room: Fraction(units, instance.denominator) - self.dues[holders[room]]
            for room, units in enumerate(instance.units[person].tolist())
            if instance.allowed[person, room]
        }
        order = sorted(
            range(len(holders)),
            key=lambda room: (holders[room] != person, room not in gains, -gains.get(room, 0)),
        )
        rows = []
        for room in order:
            due, gain = self.dues[holders[room]], gains.get(room)
            cells = (
                ["cannot take", *self._money(due), ""] if gain is None else self._money(gain + due, due, gain)
            )
            rows.append([instance.jobs[room], *cells])
        # A currency in letters may go to a line of its own, where a minus sign must not.
        kind = "rooms choices" + " spelled" * self.result.currency.isalpha()
        return (
            f'<details class="{kind}"{" open" * (len(rows) <= _ROOMS_UNFOLDED)}>'
            f"<summary>{html_text(self.names[person])}</summary>"
            f"{html_table(['room', 'worth', 'rent', 'gain'], rows)}</details>"
        )
