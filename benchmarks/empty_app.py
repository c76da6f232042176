"""The yardstick of the drag benchmark: a Dash callback that does nothing."""

from dash import Dash, Input, Output, dcc, html

app = Dash(__name__, update_title=None)
app.layout = html.Div([dcc.Store(id="ask"), dcc.Store(id="answer"), html.P("Ready", id="ready")])
app.callback(Output("answer", "data"), Input("ask", "data"))(lambda value: value)
app.clientside_callback("() => { window.answered?.(); }", Input("answer", "data"))
server = app.server
