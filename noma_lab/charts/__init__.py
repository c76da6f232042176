"""Figure builders. They return plain Plotly dictionaries whose colours are CSS variables."""
