"""From two systems and the arguments of a Transformer to a route. It starts in `route.py`."""
