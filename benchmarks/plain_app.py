"""The yardstick of a first visit: a plain Dash page with one chart."""

from dash import Dash, dcc

app = Dash(__name__)
app.layout = dcc.Graph(figure={"data": [{"type": "scatter", "mode": "lines", "x": [0, 1], "y": [0, 1]}]})
server = app.server
