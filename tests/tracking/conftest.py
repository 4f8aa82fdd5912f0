from tests.sweep.conftest import _quick_and_tidy  # noqa: F401
