"""The analysis: closed form and quadrature. It never imports the simulator."""
