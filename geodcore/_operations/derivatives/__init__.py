"""The derivatives of any list of steps, by the chain rule."""
