"""Asks pyproj which operations lead from one system to another, and chooses among them."""
