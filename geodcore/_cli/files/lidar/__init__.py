"""Point clouds in LAS and LAZ (ASPRS, LAS 1.4 R15): read with laspy, compressed with lazrs."""
