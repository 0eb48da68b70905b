"""Commands: each starts work in the background and puts the result in the document."""
