"""From a grid to an instance, whether it is wide or long."""

from fairspec._reading.assembly import to_instance
from fairspec._reading.grid import Grid
from fairspec._reading.headings import heading
from fairspec._reading.long import is_long, long_table
from fairspec._reading.margins import without_margins
from fairspec._reading.options import Options
from fairspec._reading.wide import all_names, wide_table
from impl.errors import InputError
from impl.instance import Instance


def grid_instance(grid: Grid, options: Options) -> Instance:
    if grid.from_spreadsheet:
        grid = without_margins(grid, options)
    if not grid.cells.size:
        raise InputError("the table is empty; it needs at least one machine and one job")
    pairs_names = len(grid.columns) == 2 and {*map(heading, grid.cells[0])} == {"machine", "job"}
    if pairs_names and all_names(grid.cells[1:, 1]):
        raise InputError("this is a schedule, with a machine for each job; a table of costs is needed here")
    if is_long(grid, options):
        return to_instance(*long_table(grid, options))
    return to_instance(wide_table(grid, options), options)
