"""A PostgreSQL server of a test's own, in a temporary folder and on loopback."""
import os
import pwd
import random
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

from .stubs import ROOT
from .trawld import PATIENCE, wait_until

PASSWORD = "hush-Zq7x"

# The defaults that are worst for a client, since trawld must not depend on any of them. A test that
# kills the processes leaves the kernel's cache whole, and so needs no fsync.
HOSTILE_SETTINGS = {"synchronous_commit": "off", "wal_writer_delay": "10s", "fsync": "off",
                    "default_transaction_isolation": "serializable"}
SURROUNDINGS = {"cwd": "/", "env": {"LC_ALL": "C"}}


def programs():
    """The folder of the newest server that is installed, or unpacked into .tools."""
    found = [path.parent for top in (Path("/"), ROOT / ".tools")
             for path in top.glob("usr/lib/postgresql/*/bin/initdb")]
    if found:
        return max(found, key=lambda folder: float(folder.parent.name))
    if on_path := shutil.which("initdb"):
        return Path(on_path).resolve().parent
    raise RuntimeError("PostgreSQL's initdb is missing; ./dev test installs it")


def copy_programs(folder, place):
    """Returns their new folder. They find their data by a path relative to themselves."""
    version, usr = folder.parent.name, folder.parents[3]
    for part in f"lib/postgresql/{version}", f"share/postgresql/{version}":
        shutil.copytree(usr / part, place / part, symlinks=True,
                        ignore=shutil.ignore_patterns("bitcode", "man"))
    return place / f"lib/postgresql/{version}/bin"


def free_address():
    """On a host of its own, so that no other test can take the port while the server is down."""
    host = "127.{}.{}.1".format(*random.SystemRandom().sample(range(1, 255), 2))
    with socket.create_server((host, 0)) as probe:
        return probe.getsockname()


class Postgres:
    """A context manager. `url` names an empty database."""

    def __init__(self, settings=HOSTILE_SETTINGS):
        self.programs = programs()
        self.folder = Path(tempfile.mkdtemp(prefix="trawl-postgres-"))
        self._as_owner = []
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            nobody = pwd.getpwnam("nobody")
            os.chown(self.folder, nobody.pw_uid, nobody.pw_gid)
            # Popen's own `user` takes a real fork(), which hangs in Debian 13's grpcio.
            self._as_owner = ["setpriv", f"--reuid={nobody.pw_uid}", f"--regid={nobody.pw_gid}",
                              "--clear-groups"]
            if self.programs.is_relative_to(ROOT):  # which may be in root's closed home
                self.programs = copy_programs(self.programs, self.folder / "usr")
        self.host, self.port = free_address()
        self._settings = {"listen_addresses": self.host, "port": self.port, "jit": "off",
                          "unix_socket_directories": self.folder, "autovacuum": "off",
                          "dynamic_shared_memory_type": "mmap", **settings}
        self.database = "postgres"
        self.process = None

    def __enter__(self):
        try:
            subprocess.run([*self._as_owner, self.programs / "initdb", "--no-sync",
                            "--username=admin", "--auth-local=trust", "--auth-host=scram-sha-256",
                            "--encoding=UTF8", self.folder / "data"],
                           stdout=subprocess.DEVNULL, check=True, **SURROUNDINGS)
            self.start()
            self.sql(f"CREATE ROLE trawl LOGIN PASSWORD '{PASSWORD}'")
            self.sql("CREATE DATABASE sets OWNER trawl")
            self.database = "sets"
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        if self.process:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait(PATIENCE)
        shutil.rmtree(self.folder)

    @property
    def url(self):
        return f"postgresql://trawl:{PASSWORD}@{self.host}:{self.port}/{self.database}"

    def clear(self):
        self.sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public AUTHORIZATION trawl;"
                 "ALTER DATABASE sets RESET ALL")

    def client(self, name):
        """Such as psql. Debian packages these apart, so they may not be beside the server."""
        return shutil.which(name, path=self.programs) or name

    def _psql(self, statement):
        return subprocess.run(
            [self.client("psql"), "-XAtq", "-v", "ON_ERROR_STOP=1", "-h", self.folder, "-p",
             str(self.port), "-U", "admin", self.database],
            input=statement, capture_output=True, text=True, timeout=PATIENCE, check=False)

    def sql(self, statement):
        """Runs it as the superuser, and returns what it prints."""
        result = self._psql(statement)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def log(self):
        return (self.folder / "log").read_text()

    def start(self):
        flags = [f"--{name}={value}" for name, value in self._settings.items()]
        with open(self.folder / "log", "ab") as log:
            self.process = subprocess.Popen(
                [*self._as_owner, self.programs / "postgres", "-D", self.folder / "data", *flags],
                stdout=log, stderr=log, **SURROUNDINGS)

        def answers():
            assert self.process.poll() is None, self.log()
            return self._psql("SELECT 1").returncode == 0
        wait_until(answers)

    def _freeze(self):
        """Returns the ids of the server and its children, which have left its process group."""
        server = self.process.pid
        os.kill(server, signal.SIGSTOP)
        wait_until(lambda: state_and_parent(server)[0] == "T")  # it starts no more of them
        family = [server, *(int(pid) for pid in os.listdir("/proc")
                            if pid.isdigit() and state_and_parent(pid)[1] == server)]
        signal_each(family, signal.SIGSTOP)
        return family

    def kill(self):
        family = self._freeze()
        signal_each(family, signal.SIGKILL)
        self.process.wait()
        self.process = None
        wait_until(lambda: all(state_and_parent(pid)[0] in "ZX" for pid in family))

    @contextmanager
    def killed(self):
        self.kill()
        try:
            yield
        finally:
            self.start()

    @contextmanager
    def frozen(self):
        """Connections stay open, and nothing answers: what a cut network looks like."""
        family = self._freeze()
        try:
            yield
        finally:
            signal_each(family, signal.SIGCONT)


def state_and_parent(pid):
    try:
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
        return state, int(parent)
    except OSError:
        return "X", 0


def signal_each(pids, number):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)
