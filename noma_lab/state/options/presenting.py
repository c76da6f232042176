"""How a page is presented."""

from noma_lab.state.options.option import Option

DECLARED = [
    Option("present", "flag", False, "Presenter mode"),
    Option("focus", "text", "", "Chart in view", "The id of the chart, map or table that fills the screen."),
    Option("embed", "flag", False, "Embedded", "Leaves out the top bar, for a frame on another site."),
]
