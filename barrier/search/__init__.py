"""Searching in floating point. Search proposes; `barrier.verify` proves."""
