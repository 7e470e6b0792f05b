"""Nodes, members, supports, loads and quantities, and reading them from a file."""
