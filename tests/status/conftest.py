from tests.playout.conftest import studio  # noqa: F401
