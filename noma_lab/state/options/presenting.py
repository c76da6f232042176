"""How a page is presented."""

from noma_lab.state.options.option import Option

DECLARED = [
    Option("present", "flag", False, "Presenter mode"),
]
