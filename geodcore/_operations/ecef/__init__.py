"""Geodetic, Cartesian, spherical and local coordinates."""
