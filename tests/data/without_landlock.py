"""Run Python with these arguments as on a kernel that has no Landlock, by a seccomp filter."""

import ctypes
import errno
import os
import struct
import sys

LANDLOCK_CREATE_RULESET = 444
PROGRAM = [
    (0x20, 0, 0, 0),  # load the number of the system call
    (0x15, 0, 1, LANDLOCK_CREATE_RULESET),  # unless it is this one, skip a step
    (0x06, 0, 0, 0x50000 | errno.ENOSYS),  # fail
    (0x06, 0, 0, 0x7FFF0000),  # allow
]
SET_NO_NEW_PRIVILEGES = 38
SET_SECCOMP = 22
FILTER_MODE = 2

steps = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in PROGRAM))
program = struct.pack("HP", len(PROGRAM), ctypes.addressof(steps))
prctl = ctypes.CDLL(None).prctl
assert prctl(SET_NO_NEW_PRIVILEGES, 1, 0, 0, 0) == 0
assert prctl(SET_SECCOMP, FILTER_MODE, program, 0, 0) == 0
os.execv(sys.executable, [sys.executable, *sys.argv[1:]])
