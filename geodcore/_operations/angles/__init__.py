"""Angles as numbers and as text."""
