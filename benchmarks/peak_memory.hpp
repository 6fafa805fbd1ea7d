#pragma once

#include <malloc.h>

#include <fstream>
#include <string>

namespace benchmarks {

/// How far the process's resident memory rises above where it stood, from Linux's own high-water mark.
class peak_memory {
public:
    peak_memory() : start_{reset()} {}

    [[nodiscard]] double megabytes() const { return status("VmHWM:") - start_; }

private:
    static double reset() {
        malloc_trim(0);
        std::ofstream{"/proc/self/clear_refs"} << "5";
        return status("VmRSS:");
    }

    static double status(const std::string& key) {
        std::ifstream file{"/proc/self/status"};
        std::string word;
        while (file >> word && word != key) continue;
        double kibibytes = 0;
        file >> kibibytes;
        return kibibytes * 1024 / 1e6;
    }

    double start_;
};

}  // namespace benchmarks
