"""Settles which coordinate comes first in a column of whole positions."""

from .coordinate import Coordinate, Place
from .positions import Splitter, is_position, split_position
from .ranges import clear_winner
from .stated import ORDERS, Statement
from .survey import Survey, typical


def is_whole_position(survey: Survey, item: Statement) -> bool:
    """Whether an item is a column of whole positions."""
    index = item.columns[0]
    if survey.passage.source_grid == "MGRS" or item.word("order"):
        return True
    splits = survey.mostly(index, split_position) and not survey.is_numeric(index)
    return splits or survey.mostly(index, is_position)


def find_splitter(survey: Survey, items: list[Statement]) -> Splitter | None:
    """For a column of whole positions, the order within them."""
    item, usual = items[0], "yx" if survey.of_angles else "xy"
    if not is_whole_position(survey, item):
        return None
    if survey.passage.source_grid == "MGRS":
        return Splitter(usual, "mgrs")
    if order := item.word("order"):
        return Splitter(usual, ORDERS[order], True)
    index = item.columns[0]
    positions = filter(None, map(split_position, survey.cells(index)[:200]))
    if survey.geocentric or all(position.order for position in positions):
        return Splitter(usual, usual)
    if order := survey.headings[index].order:
        return Splitter(usual, order)

    splitters = [Splitter(usual, usual), Splitter(usual, usual[::-1])]
    fields = [coordinate.field for coordinate in survey.trial([index], [index])]
    both = [
        survey.distances(*(Coordinate(f, (Place(index, s, k),)) for k, f in enumerate(fields)))
        for s in splitters
    ]
    winner = clear_winner(*both)
    if winner is None and typical(both[1]) <= typical(both[0]) + 0.5 < float("inf"):
        words = ("latlon", "lonlat") if survey.of_angles else ("xy", "yx")
        options = [survey.option([item.saying(word), *items[1:]]) for word in words]
        first, second = (field.name for field in fields)
        problem = f"the values of {survey.label(index)} fit with the {first} or the {second} first"
        # A list is how GeoJSON has it, with the longitude first.
        if survey.of_angles and survey.mostly(index, lambda cell: cell.startswith(("[", "c("))):
            survey.stop(problem, " or ".join(options))
        survey.warn(f"{problem}. The {first} is taken to be; otherwise give {options[1]}")
    return splitters[winner or 0]
