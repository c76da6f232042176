"""Real ground: elevation models, the files they come from, and what hills take from each link."""
