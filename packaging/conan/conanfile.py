import re
from pathlib import Path
from typing import Any

from conan import ConanFile
from conan.tools.build import check_min_cppstd
from conan.tools.files import copy


class BufferedContours(ConanFile):
    name = "buffered_contours"
    description = "Classical and buffered environmental contours"
    license = "MIT"
    topics = ("environmental-contours", "reliability", "metocean", "header-only")
    package_type = "header-library"
    settings: Any = ("os", "arch", "compiler", "build_type")
    no_copy_source = True

    def _root(self) -> Path:
        return Path(str(self.recipe_folder)).parent.parent

    def set_version(self) -> None:
        header = (self._root() / "include" / "buffered_contours" / "version.hpp").read_text("utf-8")
        self.version = re.findall(r'version = "(.+)"', header)[0]

    def export_sources(self) -> None:
        for pattern in ("include/*.hpp", "LICENSE"):
            copy(self, pattern, str(self._root()), self.export_sources_folder)

    def requirements(self) -> None:
        self.requires("eigen/[>=3.4.0 <6]")
        self.requires("boost/[>=1.74.0 <2]")

    def validate(self) -> None:
        check_min_cppstd(self, 20)

    def package_id(self) -> None:
        self.info.clear()

    def package(self) -> None:
        copy(self, "include/*.hpp", self.source_folder, self.package_folder)
        copy(self, "LICENSE", self.source_folder, f"{self.package_folder}/licenses")

    def package_info(self) -> None:
        self.cpp_info.bindirs = []
        self.cpp_info.libdirs = []
        self.cpp_info.requires = ["eigen::eigen", "boost::headers"]
        self.cpp_info.set_property("cmake_config_version_compat", "AnyNewerVersion")
        if self.settings.os in ("Linux", "FreeBSD"):
            self.cpp_info.system_libs = ["pthread"]
        if self.settings.compiler == "msvc":
            self.cpp_info.cxxflags = ["/utf-8", "/bigobj"]
