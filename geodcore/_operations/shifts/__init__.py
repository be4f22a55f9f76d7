"""Datum shifts by formula, and their fitting."""
