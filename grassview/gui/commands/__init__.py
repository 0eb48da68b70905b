"""The commands. Each does its work in a task, and then changes the document through its methods."""
