"""What makes a packing special: contacts, symmetry, certificates and proofs."""
