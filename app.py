"""NOMA Lab from a checkout: ``python app.py`` or ``gunicorn app:server``."""

from noma_lab.web.factory import create_app

app = create_app()
server = app.server

if __name__ == "__main__":
    from noma_lab.cli.serve import serve

    serve(obj=server)
