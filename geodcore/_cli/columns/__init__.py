"""Which columns make each coordinate.

    headings + a sample of rows + options -> detect -> a spec -> read

`detection.py` runs the `rules/` over a `Survey` of the table, and proposes a `Spec`, which is a
value of --columns. `reading.py` turns that into a `Coordinate` for each axis, and `cells.py` reads
those from each batch of rows.
"""
