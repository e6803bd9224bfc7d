"""The integration with pytest: collectors, items, and the plugins that run and report cases.

The `RunnerPlugin` lives in each process that runs items, and attaches their records to pytest's
reports. The `ReporterPlugin` lives in the process that receives every report, and judges the
records together. Without xdist, both are in the same process.
"""
