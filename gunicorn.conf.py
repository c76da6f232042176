"""Gives ``gunicorn app:server`` the same tuning as ``noma-lab serve``."""

from noma_lab.web.serving import gunicorn_settings

globals().update(gunicorn_settings())
