"""Which cells make a coordinate, and how they are read and written."""
