"""Exact numbers, expressions and units."""
