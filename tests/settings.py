"""The real settings, in a throw-away home. Set TEST_DATABASE_URL to test on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["MUDLINE_HOME"] = tempfile.mkdtemp(prefix="mudline-tests-")
atexit.register(shutil.rmtree, os.environ["MUDLINE_HOME"], ignore_errors=True)
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
for name in ("REDIS_URL", "MUDLINE_PRODUCTION", "MUDLINE_ALLOWED_HOSTS"):
    os.environ.pop(name, None)
# The tests already use every core, and idle BLAS threads spin.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# Playwright keeps an event loop in the tests' thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from mudline.settings import *  # noqa: E402, F403
from mudline.settings import DATABASES, HOME  # noqa: E402

if os.environ["DATABASE_URL"]:
    DATABASES["default"]["TEST"] = {"NAME": f"test_mudline_{os.getpid()}"}
else:
    # On disk, so that the live server's threads lock it as they would in use.
    DATABASES["default"]["TEST"] = {"NAME": str(HOME / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
# A tenth of the cost of a real footprint.
COARSE_WAVES = True
