import pytest


@pytest.fixture(autouse=True, scope="session")
def own_folders_and_loud_bugs(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        patch.setenv("PROVER_DEBUG", "1")
        yield
