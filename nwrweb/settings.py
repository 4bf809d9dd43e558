"""Django's and Celery's settings. docs/deployment.md lists the environment variables."""

from pathlib import Path

import django_stubs_ext
from csp.constants import NONE, SELF

from nwrweb import __version__
from nwrweb.environment import data_folder, database, env, stored_key

django_stubs_ext.monkeypatch()

NWRWEB_VERSION = __version__
NWRWEB_DATA = data_folder()
NWRWEB_NWS_SITE = env.str("NWRWEB_NWS_SITE", "https://www.weather.gov").rstrip("/")
NWRWEB_NWS_API = env.str("NWRWEB_NWS_API", "https://api.weather.gov")
SECRET_KEY = stored_key(NWRWEB_DATA, "secret_key")
NWRWEB_ENCRYPTION_KEY = stored_key(NWRWEB_DATA, "encryption_key")
DEBUG = env.bool("NWRWEB_DEBUG", False)
ALLOWED_HOSTS = [*env.list("NWRWEB_HOSTS", default=[]), "localhost", "127.0.0.1", "[::1]"]
DATABASES = {"default": database(NWRWEB_DATA)}
# It holds rendered parts of pages. Files are shared by all web processes, and need no server.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": NWRWEB_DATA / "rendered",
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
ROOT_URLCONF = "nwrweb.urls"
WSGI_APPLICATION = "nwrweb.wsgi.application"
TIME_ZONE = "UTC"
USE_I18N = False

INSTALLED_APPS = [
    "nwrweb",
    "broadcast",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]

# templates/ and static/ are at the top of a checkout. The wheel carries them inside this package.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
_TAG_LIBRARIES = ("components", "hazards", "heard", "maps", "navigation", "times")

FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "libraries": {name: f"broadcast.web.templatetags.{name}" for name in _TAG_LIBRARIES},
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

# Served straight from the installed packages, so there is nothing to collect.
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

# Logging in

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
# Forecasters share an address, and one's mistakes must not lock the others out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 5 / 60  # hours
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_TEMPLATE = "console/locked_out.html"
AXES_VERBOSE = False
SILENCED_SYSTEM_CHECKS = ["axes.W006"]

# The browser

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "media-src": [SELF, "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # an office's areas are ticked one by one

if env.bool("NWRWEB_HTTPS", False):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz)$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# Work

CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, object] = {}
if redis_url := env.str("REDIS_URL", ""):
    CELERY_BROKER_URL = redis_url
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "socket_connect_timeout": 1,
        "socket_timeout": 5,
        "max_retries": 0,
        # No task needs redelivery, and restoring tasks to a Redis that has gone can crash the worker.
        "ack_emulation": False,
    }
else:
    CELERY_BROKER_URL = "memory://localhost"  # only a name: the transport does the work
    CELERY_BROKER_TRANSPORT = "nwrweb.broker:Transport"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_PUBLISH_RETRY = False  # the sweeper finds what a lost task left
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_DEFAULT_QUEUE = "routine"
CELERY_TASK_TIME_LIMIT = 30
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True  # only quiets a warning
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_DB_REUSE_MAX = 10_000
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # keeps no file
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "broadcast.tasks.sweep", "schedule": 3, "options": {"queue": "urgent", "expires": 3}},
    "keep_time": {"task": "broadcast.tasks.keep_time", "schedule": 15, "options": {"expires": 15}},
    "keep_watch": {"task": "broadcast.tasks.keep_watch", "schedule": 15, "options": {"expires": 15}},
    "tidy": {"task": "broadcast.tasks.tidy", "schedule": 600, "options": {"expires": 600}},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        # Django sets the process's zone to TIME_ZONE, so these times are UTC.
        "line": {"format": "{asctime} {levelname} {message}", "datefmt": "%Y-%m-%dT%H:%M:%SZ", "style": "{"}
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        **{name: {"level": env.str("NWRWEB_LOG_LEVEL", "INFO")} for name in ("nwrweb", "broadcast")},
    },
}
