"""The Grand Tour: its plan, cycle, path, indices and coverage."""
