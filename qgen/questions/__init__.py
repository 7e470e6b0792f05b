"""Templates, their parts and items, and drawing fair variants."""
