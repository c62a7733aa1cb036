"""New virtual environments. They borrow this one's third-party packages, so none is downloaded."""

import os
import subprocess
import sysconfig
import venv
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Environment:
    folder: Path

    @classmethod
    def create(cls, folder, borrowed=()):
        venv.create(folder / "venv", symlinks=True)
        (site,) = (folder / "venv").glob("lib/*/site-packages")
        # A plain path: the borrowed folder's own .pth files, so the checkout, stay out of reach.
        paths = [*map(str, borrowed), sysconfig.get_path("purelib")]
        (site / "borrowed.pth").write_text("\n".join(paths) + "\n")
        return cls(folder)

    def run(self, program, *arguments, **environment):
        env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        command = [self.folder / "venv" / "bin" / program, *map(str, arguments)]
        done = subprocess.run(
            command, cwd=self.folder, env=env | environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def install(self, *arguments):
        offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
        self.run("python", "-m", "pip", "install", *offline, *arguments)
