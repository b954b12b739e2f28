"""The edits that the page can ask for. Each takes a `Scenario`, and returns an `Edit`."""

from collections.abc import Callable

from ergobalance.editor.edits import pins, places, settings, stations, task_data
from ergobalance.editor.edits.edit import Edit

EDITS: dict[str, Callable[..., Edit]] = {
    edit.__name__: edit
    for edit in (
        places.move_task,
        places.set_leg,
        places.set_person,
        places.set_operators,
        pins.pin_task,
        pins.ban_station,
        pins.pin_station,
        stations.add_station,
        stations.close_station,
        stations.reopen_station,
        settings.set_setting,
        settings.set_layout,
        settings.set_demand,
        settings.set_absent,
        task_data.change_task,
    )
}
