"""PROJ strings to steps, and the planner, which alone imports pyproj."""
