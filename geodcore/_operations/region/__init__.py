"""Polynomials that stand in for a list of steps over a box."""
