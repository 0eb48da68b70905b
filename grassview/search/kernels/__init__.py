"""The compiled inner loops of the optimizer. `workspace.py` describes their memory."""
