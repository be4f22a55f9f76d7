"""Geodesics: the shortest lines on an ellipsoid, and the areas that they enclose."""
