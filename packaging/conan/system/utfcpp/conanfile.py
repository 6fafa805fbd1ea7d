from conan import ConanFile


class SystemUtfcpp(ConanFile):
    name = "utfcpp"
    version = "3.2.3"
    description = "Debian 12's UTF8-CPP, for use with no remote"
    package_type = "header-library"

    def package_info(self) -> None:
        # They are on the compiler's own path.
        self.cpp_info.includedirs = []
        self.cpp_info.set_property("cmake_file_name", "utf8cpp")
        self.cpp_info.set_property("cmake_target_name", "utf8cpp::utf8cpp")
