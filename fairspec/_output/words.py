"""What the views call the rows, the columns and the objective: the table's own words where it has any."""

from dataclasses import dataclass
from functools import cached_property

from fairspec._output.layout import nouns
from fairspec._shared.text import counted, plural
from impl.model.instance import Instance
from impl.model.team import Team


@dataclass(frozen=True)
class TableWords:
    instance: Instance
    goods: bool
    team: Team

    @cached_property
    def machine(self) -> str:
        is_named = self.instance.machines[0] != "machine 0"
        return self.instance.machine_word or ("person" if is_named else nouns(self.goods)[0])

    @cached_property
    def job(self) -> str:
        is_named = (self.instance.copy_of or self.instance.jobs)[0] != "job 0"
        plain = "item" if self.goods else "task"
        return self.instance.job_word or (plain if is_named else nouns(self.goods)[1])

    @property
    def jobs(self) -> str:
        return plural(self.job)

    @property
    def size(self) -> str:
        m, n = self.instance.shape
        return f"{counted(m, self.machine)}, {counted(n, self.job)}"

    @property
    def schedule(self) -> str:
        return "allocation" if self.goods else "schedule"

    @property
    def load(self) -> str:
        return "value" if self.goods else "load"

    @property
    def finish(self) -> str:
        """What the objective compares: (busy + load)/portion."""
        return ("total" if self.team.busy else self.load) + " per portion" * bool(self.team.portions)

    @property
    def finish_meaning(self) -> list[str]:
        """A sentence, if that is more than the load."""
        steps = [f"plus what they {'have' if self.goods else 'are busy with'} already"] * bool(self.team.busy)
        steps += ["divided by their portion"] * bool(self.team.portions)
        return [f"A {self.machine}’s {self.finish} is their {self.load} {', '.join(steps)}."] * bool(steps)

    @property
    def extreme(self) -> str:
        return f"{'least' if self.goods else 'largest'} {self.finish}"

    @property
    def objective(self) -> str:
        """With the name that the guarantees use."""
        if self.goods:
            return self.extreme
        is_bare = self.machine == "machine" and self.finish == self.load
        return "makespan" if is_bare else f"{self.extreme} (makespan)"
