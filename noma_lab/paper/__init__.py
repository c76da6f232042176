"""The result figures of the paper, recomputed."""
