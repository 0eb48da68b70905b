"""What every layer needs: errors, wording, limits, paths, safe writes and compiled kernels."""
