"""Deriving a marking scheme: how a variant's items follow from each other, and likely mistakes."""
