"""The tour in a browser: a page of its own and a notebook widget, which share the player in `player/`."""
