import re
from pathlib import Path
from typing import Any

from conan import ConanFile
from conan.tools.build import check_min_cppstd
from conan.tools.cmake import CMake, CMakeDeps, CMakeToolchain, cmake_layout
from conan.tools.files import copy, rmdir

# Each compiled target's packages, and the targets that it takes from them. The last three need the first.
COMPONENTS = {
    "compiled": {
        "fast_float/[>=3.4.0 <9]": "fast_float::fast_float",
        "pugixml/[>=1.13 <2]": "pugixml::pugixml",
        "tomlplusplus/[>=3.3.0 <4]": "tomlplusplus::tomlplusplus",
        "utfcpp/[>=3.2.3 <5]": "utfcpp::utfcpp",
    },
    "model_files": {"muparser/[>=2.3.3 <3]": "muparser::muparser"},
    "json": {"nlohmann_json/[>=3.11.2 <4]": "nlohmann_json::nlohmann_json"},
    "netcdf": {"netcdf/[>=4.8 <5]": "netcdf::netcdf"},
}


class BufferedContours(ConanFile):
    name = "buffered_contours"
    description = "Classical and buffered environmental contours"
    license = "MIT"
    topics = ("environmental-contours", "reliability", "metocean", "header-only")
    package_type = "header-library"
    settings: Any = ("os", "arch", "compiler", "build_type")
    options: Any = {name: [True, False] for name in COMPONENTS}
    default_options: Any = dict.fromkeys(COMPONENTS, False)

    def _root(self) -> Path:
        return Path(str(self.recipe_folder)).parent.parent

    def _components(self) -> list[str]:
        chosen = [name for name in COMPONENTS if self.options.get_safe(name)]
        return list(dict.fromkeys(["compiled", *chosen])) if chosen else []

    def set_version(self) -> None:
        header = (self._root() / "include" / "buffered_contours" / "version.hpp").read_text("utf-8")
        self.version = re.findall(r'version = "(.+)"', header)[0]

    def export_sources(self) -> None:
        for pattern in ("CMakeLists.txt", "LICENSE", "include/*", "src/*", "packaging/*.cmake*"):
            copy(self, pattern, str(self._root()), self.export_sources_folder)

    def configure(self) -> None:
        self.package_type = "static-library" if self._components() else "header-library"

    def layout(self) -> None:
        cmake_layout(self)

    def requirements(self) -> None:
        self.requires("eigen/[>=3.4.0 <6]", transitive_headers=True)
        self.requires("boost/[>=1.74.0 <2]", transitive_headers=True)
        for name in self._components():
            for package in COMPONENTS[name]:
                self.requires(package, transitive_headers=True, transitive_libs=True)

    def validate(self) -> None:
        check_min_cppstd(self, 20)

    def package_id(self) -> None:
        if not any(self.info.options.get_safe(name) for name in COMPONENTS):
            self.info.clear()

    def generate(self) -> None:
        if not self._components():
            return
        toolchain = CMakeToolchain(self)
        toolchain.cache_variables.update({"BUILD_TESTING": False, "BUFFERED_CONTOURS_BUILD_EXAMPLES": False})
        for name in COMPONENTS:
            option = "BUILD_COMPILED" if name == "compiled" else name.upper()
            toolchain.cache_variables[f"BUFFERED_CONTOURS_{option}"] = name in self._components()
        toolchain.generate()
        CMakeDeps(self).generate()

    def build(self) -> None:
        if self._components():
            cmake = CMake(self)
            cmake.configure()
            cmake.build()

    def package(self) -> None:
        copy(self, "include/*", self.source_folder, self.package_folder)
        copy(self, "LICENSE", self.source_folder, f"{self.package_folder}/licenses")
        if self._components():
            CMake(self).install()
            rmdir(self, f"{self.package_folder}/share")

    def _add_target(self, name: str, requires: list[str]) -> None:
        target = self.cpp_info.components[name]
        target.requires = requires
        target.bindirs = []
        if name.startswith("compiled"):
            target.libs = [f"buffered_contours_{name}"]
            target.defines = [f"BUFFERED_CONTOURS_{name.upper()}"]
        else:
            target.libdirs = []

    def package_info(self) -> None:
        # Conan's target for the whole package would otherwise take the header-only target's name.
        self.cpp_info.set_property("cmake_target_name", "buffered_contours::all")
        self.cpp_info.set_property("cmake_config_version_compat", "AnyNewerVersion")
        self._add_target("buffered_contours", ["eigen::eigen", "boost::headers"])
        headers = self.cpp_info.components["buffered_contours"]
        if self.settings.os in ("Linux", "FreeBSD"):
            headers.system_libs = ["pthread"]
        if self.settings.compiler == "msvc":
            headers.cxxflags = ["/utf-8", "/bigobj"]
        if self.settings.os == "Windows" and self.settings.compiler == "gcc":
            headers.cxxflags = ["-Wa,-mbig-obj"]
        for name in self._components():
            target, base = ("compiled", "buffered_contours") if name == "compiled" else (f"compiled_{name}", "compiled")
            self._add_target(target, [base, *COMPONENTS[name].values()])
