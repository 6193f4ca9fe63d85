"""A throwaway PostgreSQL cluster with the extension, on a Unix socket alone."""

import os
import shutil
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psycopg

STAGED = Path(__file__).resolve().parents[2] / "build" / "postgres" / "staged"
# The server refuses to run as root.
_OWNER = {"user": "nobody", "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}


def _folder_of(name):
    program = os.environ.get("PG_CONFIG") or "pg_config"
    return Path(subprocess.check_output([program, f"--{name}"], text=True).strip())


def _needless(folder, names):
    """Of the server's files: large folders that it runs without, and dangling links."""
    return [name for name in names if name in ("bitcode", "man") or not Path(folder, name).exists()]


class Cluster:
    def __init__(self, folder):
        self.folder, self.log = folder, folder / "log"
        self.environment = os.environ | {"PGHOST": str(folder), "PGUSER": "admin", "PGPORT": "5432"}
        # A server finds its modules and extensions from where its program lies.
        for name in "bindir", "pkglibdir", "sharedir":
            source = _folder_of(name)
            copy = folder / source.relative_to("/")
            shutil.copytree(source, copy, ignore=_needless, dirs_exist_ok=True)
        shutil.copytree(STAGED, folder, dirs_exist_ok=True)
        self.programs = folder / _folder_of("bindir").relative_to("/")
        self.give(folder)

    def lend_extension(self, cleanup):
        """conda-forge's server keeps to its own folders even as a copy. It gets links to the
        extension's files there until `cleanup`, which replace no file."""
        if Path(self.run("pg_config", "--sharedir").strip()).is_relative_to(self.folder.resolve()):
            return
        for file in filter(Path.is_file, STAGED.rglob("*")):
            link = "/" / file.relative_to(STAGED)
            link.symlink_to(self.folder / file.relative_to(STAGED))
            cleanup.callback(link.unlink)

    def give(self, path):
        """Hands a file to the server's user."""
        if _OWNER:
            shutil.chown(path, _OWNER["user"])
        return path

    def run(self, program, *arguments, **options):
        """Runs one of PostgreSQL's programs, and gives all that it prints."""
        result = subprocess.run(
            [self.programs / program, *arguments],
            env=self.environment,
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **_OWNER,
            **options,
        )
        assert result.returncode == 0, result.stdout
        return result.stdout

    def connect(self, database="postgres", user="admin"):
        return psycopg.connect(
            host=str(self.folder),
            port=5432,
            dbname=database,
            user=user,
            autocommit=True,
            client_encoding="UTF8",
        )

    def write_secret(self, name, content):
        path = self.folder / f"{name}.secret"
        path.write_bytes(content)
        path.chmod(0o600)
        return self.give(path)


@contextmanager
def running():
    with tempfile.TemporaryDirectory(prefix="ffperm-") as folder, ExitStack() as cleanup:
        cluster = Cluster(Path(folder))
        cluster.lend_extension(cleanup)
        cluster.run(
            "initdb", "-D", "data", "-U", "admin", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"
        )
        settings = (
            f"-c listen_addresses= -c unix_socket_directories={folder} -c fsync=off -c jit=off"
        )
        cluster.run("pg_ctl", "start", "-D", "data", "-l", cluster.log, "-o", settings)
        try:
            yield cluster
        finally:
            cluster.run("pg_ctl", "stop", "-D", "data", "-m", "immediate")


def private_memory(connection):
    """The bytes of heap and stack that the connection's server process has in memory."""
    status = Path(f"/proc/{connection.info.backend_pid}/status").read_text()
    return 1024 * int(status.partition("RssAnon:")[2].split()[0])
