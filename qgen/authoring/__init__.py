"""Tools for writing a template: starting one, previewing it, and checking it."""
