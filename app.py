"""NOMA Lab from a checkout: ``python app.py`` or ``gunicorn app:server``."""

import sys

if __name__ == "__main__":
    from noma_lab.cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))

from noma_lab.web.factory import create_app

app = create_app()
server = app.server
