"""An LSL outlet for tests. It reads one JSON order a line, the first of which describes the stream, and answers "done"."""
import array
import base64
import ctypes as c
import itertools
import json
import sys

lsl = c.CDLL(sys.argv[1])


def call(name, *arguments, returns=c.c_void_p):
    function = getattr(lsl, "lsl_" + name)
    function.restype = returns
    result = function(*(a.encode() if isinstance(a, str) else a for a in arguments))
    return c.c_void_p(result) if returns is c.c_void_p else result


stream = json.loads(sys.stdin.readline())
count = stream["count"]
info = call("create_streaminfo", stream["name"], stream["type"], count, c.c_double(stream["rateHz"]), stream["format"], stream["name"])
channels = call("append_child", call("get_desc", info), "channels")
for channel in stream["channels"]:
    element = call("append_child", channels, "channel")
    for field, text in channel.items():
        call("append_child_value", element, field, text)
outlet = call("create_outlet", info, 0, 360)
print("done", flush=True)

sizes = itertools.cycle([1, 7, 32, 3, 16])
for line in sys.stdin:
    order = json.loads(line)
    if "await" in order:
        assert call("wait_for_consumers", outlet, c.c_double(120), returns=c.c_int)
    elif "marker" in order:
        call("push_sample_strt", outlet, (c.c_char_p * 1)(order["marker"].encode()), c.c_double(order["stamp"]))
    else:
        values = array.array("f", base64.b64decode(order["samples"]))
        sent = 0
        while sent * count < len(values):
            chunk = values[sent * count:(sent + next(sizes)) * count]
            stamps = [order["firstStamp"] + (sent + n) * order["periodSeconds"] for n in range(len(chunk) // count)]
            call("push_chunk_ftn", outlet, (c.c_float * len(chunk))(*chunk), c.c_ulong(len(chunk)), (c.c_double * len(stamps))(*stamps))
            sent += len(stamps)
    print("done", flush=True)
