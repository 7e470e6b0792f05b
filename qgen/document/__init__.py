"""Format-neutral blocks, maths and drawings, and their writers. Knows no mechanics."""
