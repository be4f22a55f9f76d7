"""PROJ strings to steps. Only `lookup/` and the stand-in for its Transformer need pyproj."""
