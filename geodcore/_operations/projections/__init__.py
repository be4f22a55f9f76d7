"""Map projections, one to a file."""
