"""The session's `Trial`. It imports little, so its judge gets ready while the rest is loaded."""

import pytest

from ..trial.runner import Trial

_KEY = pytest.StashKey[Trial]()


def trial_of(config: pytest.Config) -> Trial:
    if _KEY not in config.stash:
        config.stash[_KEY] = trial = Trial()
        config.add_cleanup(trial.close)
        if not config.option.collectonly:
            trial.start()
    return config.stash[_KEY]
