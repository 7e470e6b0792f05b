"""The exact virtual-work engine.

Signs: x points right and y up; couples and rotations are positive anticlockwise; tension is
positive. Walking from a member's first end to its second, M is positive with tension on the
right-hand side, and V = dM/ds. A reaction is the force of the support on the structure.
"""
