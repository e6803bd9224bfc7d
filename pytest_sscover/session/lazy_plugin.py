"""The base of the plugins that a run registers only once it needs them."""

from typing import ClassVar, Self

import pytest


class LazyPlugin:
    """A plugin of which each process has at most one."""

    name: ClassVar[str]
    """The name under which pytest knows the plugin."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config

    @classmethod
    def of(cls, config: pytest.Config) -> Self:
        """Return the plugin of this process, and register it on the first call."""
        plugin = config.pluginmanager.get_plugin(cls.name)
        if not isinstance(plugin, cls):
            plugin = cls(config)
            config.pluginmanager.register(plugin, cls.name)
        return plugin
