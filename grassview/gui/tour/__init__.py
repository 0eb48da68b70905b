"""The Tour workspace: its commands, actions, view and panels. Its model is `gui.model.tour`."""
