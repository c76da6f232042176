"""The self-check as a file to print: a page of questions for the students, then a key for the lecturer."""

from html import escape

from noma_lab.lessons.course import number_of
from noma_lab.lessons.self_check import questions
from noma_lab.paths import ASSETS
from noma_lab.state.options.learn import GUESSES

_STYLE = """
li { margin-bottom: 6mm; break-inside: avoid; }
.choices { display: flex; flex-wrap: wrap; gap: 1mm 9mm; }
.key { margin-top: 16mm; break-before: page; }
"""


def question_sheet() -> str:
    """One HTML file with no scripts and no outside files."""
    asked, answered = [], []
    for lesson, question in questions().items():
        letters = dict(zip(question.choices, GUESSES, strict=True))
        boxes = "".join(f"<span>☐ ({letter}) {escape(choice)}</span>" for choice, letter in letters.items())
        asked.append(f'<li><p>{escape(question.text)}</p><p class="choices">{boxes}</p></li>')
        answered.append(
            f"<li><strong>({letters[question.right]}) {escape(question.right)}.</strong> "
            f"{escape(question.why)} See lesson {number_of(lesson)}.</li>"
        )
    style = (ASSETS / "css" / "report.css").read_text(encoding="utf-8") + _STYLE
    return (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>NOMA Lab self-check</title>'
        f"<style>{style}</style></head><body><h1>NOMA Lab self-check</h1>"
        f"<p>Tick one answer to each question. Name: {'_' * 40}</p><ol>{''.join(asked)}</ol>"
        f'<section class="key"><h1>Key</h1><ol>{"".join(answered)}</ol>'
        "<footer>NOMA Lab's model computed each answer, in the scenario of the lesson named.</footer>"
        "</section></body></html>"
    )
