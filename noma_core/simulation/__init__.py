"""The analysis's independent witness: draws, Algorithm 1 and estimates. It never imports the analysis."""
