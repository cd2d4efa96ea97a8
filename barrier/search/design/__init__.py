"""Optimising the free parameters of the order conditions, in doubles. See docs/design.md."""
