"""How much memory the process holds now. The standard library tells only the peak, and not on Windows."""

from __future__ import annotations

import os
import struct
import sys

TYPICAL_BLOCK_BYTES = 100


def bytes_in_use() -> int:
    try:
        return _resident_bytes()
    except (OSError, AttributeError, ImportError, ValueError):
        return sys.getallocatedblocks() * TYPICAL_BLOCK_BYTES


if sys.platform == "win32":

    def _resident_bytes() -> int:
        import ctypes

        layout = struct.Struct("2I8N")  # PROCESS_MEMORY_COUNTERS
        counters, this_process = ctypes.create_string_buffer(layout.size), ctypes.c_void_p(-1)
        if not ctypes.windll.kernel32.K32GetProcessMemoryInfo(this_process, counters, layout.size):
            raise OSError
        return int(layout.unpack(counters.raw)[3])

elif sys.platform == "darwin":

    def _resident_bytes() -> int:
        import ctypes

        layout, task_info = struct.Struct("6Q12i"), 4  # proc_taskinfo, PROC_PIDTASKINFO
        info = ctypes.create_string_buffer(layout.size)
        if ctypes.CDLL(None).proc_pidinfo(os.getpid(), task_info, ctypes.c_uint64(0), info, layout.size) <= 0:
            raise OSError
        return int(layout.unpack(info.raw)[1])

else:

    def _resident_bytes() -> int:
        with open("/proc/self/statm", "rb") as counts:
            return int(counts.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
