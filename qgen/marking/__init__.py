"""Judging an answer by its key and scheme."""
