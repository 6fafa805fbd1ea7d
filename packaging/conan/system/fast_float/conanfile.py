from conan import ConanFile


class SystemFastFloat(ConanFile):
    name = "fast_float"
    version = "3.9.0"
    description = "Debian 12's fast_float, for use with no remote"
    package_type = "header-library"

    def package_info(self) -> None:
        # They are on the compiler's own path.
        self.cpp_info.includedirs = []
        self.cpp_info.set_property("cmake_file_name", "FastFloat")
        self.cpp_info.set_property("cmake_target_name", "FastFloat::fast_float")
