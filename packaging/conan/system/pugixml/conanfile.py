from conan import ConanFile


class SystemPugixml(ConanFile):
    name = "pugixml"
    version = "1.13"
    description = "Debian 12's pugixml, for use with no remote"
    package_type = "header-library"

    def package_info(self) -> None:
        # They are on the compiler's own path.
        self.cpp_info.includedirs = []
        self.cpp_info.system_libs = ["pugixml"]
