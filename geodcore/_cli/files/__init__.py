"""Reads and writes tables, a batch of rows at a time."""
