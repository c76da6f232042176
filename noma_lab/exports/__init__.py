"""What leaves the app: a chart with its legend, its table and its Matplotlib script, and a deck of slides."""
