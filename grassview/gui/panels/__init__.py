"""The panels round the views."""
