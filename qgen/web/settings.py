"""Django's settings, all of which follow from the `Site`."""

from __future__ import annotations

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from qgen.errors import InputError
from qgen.web.site import DATABASE, Site

_SITE = Site.current()
_SECURE = _SITE.public_url.startswith("https:")
_LOOPBACK = ["localhost", "127.0.0.1", "[::1]"]


def _database(url: str) -> dict[str, Any]:
    if not url:
        # FULL, so that an answer that has been acknowledged outlasts a power cut too.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
        options = {"init_command": pragmas, "transaction_mode": "IMMEDIATE", "timeout": 20}
        name = _SITE.data / DATABASE
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": name,
            "OPTIONS": options,
            "CONN_MAX_AGE": None,
        }
    try:
        if url.startswith(("postgres://", "postgresql://")):
            return dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError:
        pass
    raise InputError("write the database's URL like postgresql://user:password@host/name.")


def _hosts() -> list[str]:
    if _SITE.public_url:
        name = urlsplit(_SITE.public_url).hostname or ""
        return [f"[{name}]" if ":" in name else name, *_LOOPBACK]
    return _LOOPBACK if _SITE.is_on_loopback else ["*"]


SECRET_KEY = _SITE.secret
ALLOWED_HOSTS = _hosts()
DATABASES = {"default": _database(_SITE.database)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
ROOT_URLCONF = "qgen.web.urls"
INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "qgen.web",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "qgen.web.guards.Guard",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    # Every page needs a lecturer's sign-in, unless its view says otherwise.
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {"context_processors": ["django.contrib.messages.context_processors.messages"]},
    }
]
STATIC_URL, STATIC_ROOT = "/static/", Path(__file__).with_name("static")
WHITENOISE_MAX_AGE = 600
USE_I18N, USE_TZ, TIME_ZONE = False, True, "UTC"

LOGIN_URL, LOGIN_REDIRECT_URL, LOGOUT_REDIRECT_URL = "sign-in", "exams", "sign-in"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
SESSION_COOKIE_AGE = 12 * 3600
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _SECURE
SECURE_HSTS_SECONDS = 30 * 86400 * _SECURE
CSRF_TRUSTED_ORIGINS = [_SITE.public_url] if _SITE.public_url else []
CSRF_FAILURE_VIEW = "qgen.web.guards.stale_form"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {"tokens": {"()": "qgen.web.logs.WithoutTokens"}},
    "handlers": {"errors": {"class": "logging.StreamHandler", "filters": ["tokens"]}},
    "loggers": {
        **{
            name: {"handlers": ["errors"], "level": "ERROR", "propagate": False}
            for name in ("django", "waitress")
        },
        "django.security": {"level": "CRITICAL"},
    },
}
