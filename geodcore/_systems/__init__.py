"""Named coordinate systems, the shifts between their datums, and the Transformer."""
