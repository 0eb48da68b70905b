"""The compiled inner loops of the optimizer. `field.py` describes their memory."""
