"""Which columns make each coordinate.

    headings + a sample of rows + options -> detect -> a spec -> read

Start at `detection.py`. It runs one table of rules over a `Survey`, and proposes a `Spec`, which is
a value of --columns. Most rules for a part are one line: a grade from `grades.py`, and a choice of
columns from `around.py`. The others are in `rules/`. Then `reading.py` turns the spec into a
`Coordinate` for each axis, and `cells.py` reads those from each batch of rows.
"""
