"""With this folder on PYTHONPATH, a Python and its children lack what Python lacks on Windows."""

import multiprocessing.connection
import multiprocessing.context
import os
import select
import signal
import subprocess
import sys

MODULES = "fcntl grp pty pwd readline resource syslog termios tty"
OF_OS = (
    "chown fchmod fork forkpty getegid geteuid getgid getloadavg getpgid getpgrp getuid killpg "
    "mkfifo nice O_NONBLOCK pread sched_getaffinity setpgid setsid sysconf wait wait4"
)
OF_SIGNAL = (
    "alarm getitimer ITIMER_PROF ITIMER_REAL ITIMER_VIRTUAL pause pthread_kill pthread_sigmask "
    "setitimer SIG_BLOCK SIG_SETMASK SIG_UNBLOCK siginterrupt sigpending sigwait"
)
SIGNALS = {"SIGABRT", "SIGFPE", "SIGILL", "SIGINT", "SIGSEGV", "SIGTERM"}


class System:
    """`sys` as lcgcheck sees it. Other packages would look for the system's DLLs."""

    platform = "win32"

    def __getattr__(self, name):
        return getattr(sys, name)


def take_away():
    for name in MODULES.split():
        sys.modules[name] = None
    absent = {
        os: OF_OS.split(),
        signal: [*OF_SIGNAL.split(), *signal.Signals.__members__.keys() - SIGNALS],
        select: ["epoll", "kqueue", "poll"],
    }
    for module, names in absent.items():
        for name in names:
            vars(module).pop(name, None)
    for name in ("fork", "forkserver"):
        del multiprocessing.context._concrete_contexts[name]


def start_processes_as_windows_does():
    start = subprocess.Popen.__init__

    def start_plainly(self, *arguments, **options):
        if options.get("preexec_fn") or options.get("pass_fds"):
            raise ValueError("not supported on Windows")
        start(self, *arguments, **options | {"start_new_session": False})

    def kill(self):
        self.send_signal(signal.Signals.SIGKILL)

    subprocess.Popen.__init__ = start_plainly
    subprocess.Popen.kill = kill


def name_the_platform():
    real_import, system = __builtins__["__import__"], System()

    def importing(name, globals=None, *arguments, **options):
        if name == "sys" and (globals or {}).get("__name__", "").startswith("lcgcheck."):
            return system
        return real_import(name, globals, *arguments, **options)

    __builtins__["__import__"] = importing


take_away()
start_processes_as_windows_does()
name_the_platform()
