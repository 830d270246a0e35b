#!/usr/bin/env python3
"""Call the shared library through ctypes: print a register's output in hexadecimal.

Usage: keystream.py FILE BYTES
"""
import ctypes
import sys
from ctypes import POINTER, c_char, c_char_p, c_int, c_size_t, c_uint, c_uint32, c_void_p
from pathlib import Path


class Error(ctypes.Structure):
    """nlfsr_error, whose layout never changes."""

    _fields_ = [
        ("status", c_int),
        ("line", c_uint32),
        ("column", c_uint32),
        ("message", c_char * 256),
        ("reserved", c_uint32 * 5),
    ]


def load_library() -> ctypes.CDLL:
    """Declare every function: without that, ctypes would cut pointers to 32 bits."""
    lib = ctypes.CDLL("libnlfsr.so.1")
    for name, result, arguments in (
        ("nlfsr_register_parse", c_void_p, [c_char_p, c_size_t, POINTER(Error)]),
        ("nlfsr_register_state", c_void_p, [c_void_p]),
        ("nlfsr_register_state_size", c_size_t, [c_void_p]),
        ("nlfsr_register_free", None, [c_void_p]),
        ("nlfsr_stream_new", c_void_p, [c_void_p, c_uint, POINTER(Error)]),
        ("nlfsr_stream_set_state", c_int, [c_void_p, c_void_p, c_size_t]),
        ("nlfsr_stream_read", c_int, [c_void_p, c_char_p, c_size_t]),
        ("nlfsr_stream_free", None, [c_void_p]),
    ):
        function = getattr(lib, name)
        function.restype = result
        function.argtypes = arguments
    return lib


def keystream(description: bytes, size: int) -> bytes:
    """Run a description from the state that it gives."""
    lib = load_library()
    error = Error()
    reg = lib.nlfsr_register_parse(description, len(description), error)
    stream = lib.nlfsr_stream_new(reg, 0, error) if reg else None
    try:
        if not stream:
            raise ValueError(f"{error.line}:{error.column}: {error.message.decode()}")
        state = lib.nlfsr_register_state(reg)
        if lib.nlfsr_stream_set_state(stream, state, lib.nlfsr_register_state_size(reg)):
            raise ValueError("the description has no state")
        output = ctypes.create_string_buffer(size)
        lib.nlfsr_stream_read(stream, output, size)
        return output.raw
    finally:
        lib.nlfsr_stream_free(stream)
        lib.nlfsr_register_free(reg)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        print(keystream(Path(sys.argv[1]).read_bytes(), int(sys.argv[2])).hex())
    except (OSError, ValueError) as problem:
        sys.exit(f"{sys.argv[1]}: {problem}")
