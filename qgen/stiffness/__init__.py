"""A floating-point stiffness solver that checks the engine and shares no mechanics with it."""
