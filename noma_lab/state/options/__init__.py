"""The choices that pages keep in the URL beside the scenario, each declared once.

Saved links hold these keys and leave out their defaults, so neither may change.
"""

from noma_lab.state.options import learn, markers, presenting, tools

OPTIONS = {
    option.key: option
    for option in (*tools.DECLARED, *presenting.DECLARED, *learn.DECLARED, *markers.DECLARED)
}
