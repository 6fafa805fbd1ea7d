#pragma once

#include <buffered_contours/core/detail/workers.hpp>
#include <buffered_contours/estimators/tail.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

template <int N>
double worst_probability_error(const std::vector<tail<N>>& found) {
    double worst = 0;
    for (const tail<N>& each : found) worst = std::max(worst, each.probability_error);
    return worst;
}

/// What a method is prepared for.
struct tail_plan {
    std::vector<double> probabilities;
    workers run;
};

/// A method at work on one distribution, to which it refers. Directions have unit length, and each probability is one
/// of the plan's.
template <int N>
class tail_source {
public:
    using directions = std::span<const vector<N>>;

    explicit tail_source(std::string method) : method_{std::move(method)} {}
    tail_source(const tail_source&) = delete;
    tail_source(tail_source&&) = delete;
    tail_source& operator=(const tail_source&) = delete;
    tail_source& operator=(tail_source&&) = delete;
    virtual ~tail_source() = default;

    std::vector<tail<N>> tails(directions along, double probability) {
        std::vector<tail<N>> found = find_tails(along, probability);
        for (tail<N>& each : found) {
            if (!has_mean_) each.superquantile = {infinity, 0};
        }
        return found;
    }

    /// A sample's tail has a mean even where the distribution's has none.
    void declare_no_mean() { has_mean_ = false; }

    /// P(u'V > level) for each direction, at levels near those for `probability`.
    virtual std::vector<double> exceedance(directions along, std::span<const double> levels, double probability) = 0;

    /// Whether the tails are all of one distribution, which makes the buffered contour proper.
    [[nodiscard]] virtual bool is_coherent() const { return true; }

    [[nodiscard]] const std::string& method() const { return method_; }
    [[nodiscard]] virtual std::vector<diagnostic> diagnostics(double probability) {
        std::vector<diagnostic> found;
        for (const auto& [own, each] : diagnostics_) {
            if (own == probability) found.push_back(each);
        }
        return found;
    }

    /// Of diagnostics with the same code, the latest is kept.
    void warn(double probability, diagnostic found) {
        std::erase_if(diagnostics_,
                      [&](const auto& each) { return each.first == probability && each.second.code == found.code; });
        diagnostics_.emplace_back(probability, std::move(found));
    }

private:
    virtual std::vector<tail<N>> find_tails(directions along, double probability) = 0;

    bool has_mean_ = true;
    std::string method_;
    std::vector<std::pair<double, diagnostic>> diagnostics_;
};

template <int N>
using source_pointer = std::unique_ptr<tail_source<N>>;

template <Distribution D>
using source_for = source_pointer<dimension_of<D>>;

}  // namespace buffered_contours::detail
