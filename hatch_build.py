"""Compile the kernel as the wheel is built. If that fails, the wheel is pure Python and ONNX Runtime serves."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags

KERNEL = "yomiseq/transducer/kernel"


class KernelHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        kernel = runpy.run_path(str(Path(self.root, "src", KERNEL, "build.py")))
        self._scratch = tempfile.TemporaryDirectory()
        try:
            library = kernel["build"](kernel["SOURCES"] if version == "editable" else Path(self._scratch.name))
        except kernel["BuildError"] as error:
            self.app.display_warning(f"yomiseq will be slower, as its kernel cannot be compiled: {error}")
            return
        if version != "editable":
            build_data["force_include"][str(library)] = f"{KERNEL}/{library.name}"
            build_data["pure_python"] = False
            # Only a tool such as auditwheel may promise that a library runs on other distributions.
            platform = next(tag for tag in platform_tags() if not tag.startswith(("manylinux", "musllinux")))
            build_data["tag"] = f"cp311-abi3-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
