"""Stepping with a method, and measuring its order. Nothing here uses the word engine."""
