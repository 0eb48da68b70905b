"""The optimizer, and the matching of binocular codes."""
