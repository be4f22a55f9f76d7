"""Grid files, and what is interpolated in them."""
