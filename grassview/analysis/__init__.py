"""What makes a packing special: contacts, symmetry and certificates."""
