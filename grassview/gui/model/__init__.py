"""What the window shows. Commands change it, and panels follow it."""
