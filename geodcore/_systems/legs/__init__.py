"""The kinds of leg that a route is made of. `leg.py` declares what they all offer."""
