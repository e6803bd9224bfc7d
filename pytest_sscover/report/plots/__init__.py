"""The plots of the HTML page and of the figures."""
