// Prints the seconds that std::sort takes on the numbers of standard input: the unit of benchmarks/jobs.py.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <iterator>
#include <vector>

int main() {
    const std::vector<double> values{std::istream_iterator<double>{std::cin}, {}};
    std::vector<double> seconds;
    while (seconds.size() < 15) {
        std::vector<double> copy = values;
        const auto start = std::chrono::steady_clock::now();
        std::ranges::sort(copy);
        seconds.push_back(std::chrono::duration<double>{std::chrono::steady_clock::now() - start}.count());
        if (!std::ranges::is_sorted(copy)) return 1;
    }
    std::ranges::sort(seconds);
    std::cout << seconds[seconds.size() / 2] << '\n';
    return 0;
}
