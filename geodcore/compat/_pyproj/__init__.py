"""The methods that stand in for pyproj's, in its own classes or in our subclasses of them."""
