# The plugin itself needs no line here: pytest finds it through its entry point.
pytest_plugins = ["pytester"]
