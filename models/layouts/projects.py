"""Patterson's `.rcp` layout, and an activity as all layouts of projects have it."""

from ...traces.errors import InputError
from ..problems.projects import Activity, Project, require_project_size
from ..refusals import read_as
from .text import Number, Numbers, Row


def activity(duration: Number, demands: Row, successors: Row, count: int) -> Activity:
    for successor in successors:
        if not 1 <= successor.value <= count:
            cause = f"a successor must be one of the activities 1 to {count}"
            raise InputError(cause, line=successor.line)
    return Activity(duration.value, [r.value for r in demands], [j.value for j in successors])


@read_as("a project in Patterson's layout")
def read_patterson(rows: list[Row]) -> Project:
    """An activity may run over several lines, but must end where a line ends."""
    if len(rows[0]) != 2:
        cause = f"expected two numbers, of activities and of resources, but found {len(rows[0])}"
        raise InputError(cause, line=rows[0][0].line)
    count, resources = (number.value for number in rows[0])
    require_project_size(count, resources, rows[0][0].line)
    numbers = Numbers(rows)
    capacities = numbers.take(resources, "the capacities")
    numbers.end_line("the capacities")
    activities = []
    for number in range(1, count + 1):
        duration, *demands, size = numbers.take(resources + 2, f"activity {number}")
        successors = numbers.take(size.value, f"activity {number}")
        numbers.end_line(f"activity {number}")
        activities.append(activity(duration, demands, successors, count))
    if numbers.upcoming is not None:
        cause = f"there are more activities than the {count} announced"
        raise InputError(cause, line=numbers.upcoming.line)
    return Project(activities, [capacity.value for capacity in capacities])
