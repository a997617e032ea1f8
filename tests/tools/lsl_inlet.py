"""An LSL inlet for tests. It prints "open" once it listens to the named stream, then each sample as a line of JSON."""
import ctypes as c
import json
import sys

lsl = c.CDLL(sys.argv[1])
lsl.lsl_create_inlet.restype = c.c_void_p
lsl.lsl_pull_sample_str.restype = c.c_double
patience, error, info = c.c_double(120), c.c_int(), c.c_void_p()

assert lsl.lsl_resolve_byprop(c.byref(info), 1, b"name", sys.argv[2].encode(), 1, patience) == 1
inlet = c.c_void_p(lsl.lsl_create_inlet(info, 360, 0, 0))
lsl.lsl_open_stream(inlet, patience, c.byref(error))
print("open", flush=True)

sample = (c.c_char_p * lsl.lsl_get_channel_count(info))()
while lsl.lsl_pull_sample_str(inlet, sample, len(sample), patience, c.byref(error)):
    print(json.dumps([value.decode() for value in sample]), flush=True)
