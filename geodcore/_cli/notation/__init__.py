"""What one cell or one heading says. Both `files/` and `columns/` build on this."""
