"""What makes a coordinate.

`choice.py` decides, once for each table. It takes the main columns from --columns (`stated.py`),
the headings (`naming.py`) or the values (`guessing.py`), and hands a `Draft` to one module after
another, each of which adds one kind of part or raises a doubt. They all look at the table through
a `Survey`. The outcome is a `Coordinate` for each axis, which `cells.py` reads from each batch.
"""
