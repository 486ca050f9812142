"""The application for any WSGI server: `gunicorn urnmeta.wsgi:app`."""

from urnmeta.web.app import create_app

app = create_app()
