"""Simulated students, who work by hand by the force method and unit loads, and can make a slip.

Nothing here imports qgen, so the marker is judged by work that it had no part in.
"""
