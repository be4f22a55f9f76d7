"""One module for each family of conversions: parameters, checks and docstrings."""
