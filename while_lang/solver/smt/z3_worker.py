"""The process in which Z3 runs. It reads SMT-LIB scripts, and writes what Z3 says to each.

It is started as a script, with the path of Z3's library, and uses nothing else of ours.
A message is a line with its length, and then that many bytes. An empty one gets no reply, and
makes Z3 forget the earlier ones.
"""

import ctypes
import os
import signal
import sys

MOST_MEGABYTES = b"1200"


def serve(library: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then kills us
    z3 = ctypes.CDLL(library)
    z3.Z3_mk_config.restype = z3.Z3_mk_context.restype = ctypes.c_void_p
    z3.Z3_eval_smtlib2_string.restype = ctypes.c_char_p
    z3.Z3_global_param_set(b"memory_max_size", MOST_MEGABYTES)
    z3.Z3_global_param_set(b"ctrl_c", b"false")
    context, is_used = _new_context(z3), False
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever Z3 itself prints must not get among the replies
    while header := sys.stdin.buffer.readline().split():
        script = sys.stdin.buffer.read(int(header[0]))
        if not script:
            if is_used:
                z3.Z3_del_context(context)
                context, is_used = _new_context(z3), False
            continue
        is_used = True
        _end_after(int(header[1]))
        reply = z3.Z3_eval_smtlib2_string(context, script) or b""
        _end_after(0)
        replies.write(b"%d\n%s" % (len(reply), reply))
        replies.flush()
    os._exit(0)


def _new_context(z3: ctypes.CDLL) -> ctypes.c_void_p:
    context = ctypes.c_void_p(z3.Z3_mk_context(None))
    z3.Z3_set_error_handler(context, None)
    return context


def _end_after(seconds: int) -> None:
    """Do not run on for ever if the parent is killed in the middle of a query."""
    if sys.platform != "win32":
        signal.alarm(seconds)


if __name__ == "__main__":
    serve(sys.argv[1])
