"""Proofs in ball and rational arithmetic."""
