"""The shrinker, which makes a failing input small, for `sscover shrink` and for the fuzzer."""
