"""Routes."""

from flask import Blueprint

blueprint = Blueprint("explain", __name__)
