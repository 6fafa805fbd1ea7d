from conan import ConanFile


class SystemBoost(ConanFile):
    name = "boost"
    version = "1.74.0"
    description = "Debian 12's Boost headers, for use with no remote"
    package_type = "header-library"

    def package_info(self) -> None:
        self.cpp_info.set_property("cmake_file_name", "Boost")
        headers = self.cpp_info.components["headers"]
        headers.set_property("cmake_target_name", "Boost::headers")
        # They are on the compiler's own path.
        headers.includedirs = []
