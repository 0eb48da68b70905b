"""What every layer needs: errors, limits, paths, safe writes and compiled kernels."""
