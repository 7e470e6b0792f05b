"""Figures drawn from a structure and its solution."""
