#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/tail.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {

/// What a method is prepared for.
struct tail_plan {
    std::vector<double> probabilities;
    /// The caller's threads and progress callback.
    workers run;
    /// The contours' own, as a fraction of their width. A level need not be known much better.
    double tolerance = 1e-3;
};

/// A method at work on one distribution, to which it may refer: what `prepare` returns. It is asked for many directions
/// at a time, and from one thread at a time. Directions have unit length, and each probability is one of the plan's.
/// A class of your own needs only `find_tails`.
template <int N>
class tail_source {
public:
    using directions = std::span<const vector<N>>;

    /// `method` is the name that results report.
    explicit tail_source(std::string method) : method_{std::move(method)} {}
    tail_source(const tail_source&) = delete;
    tail_source(tail_source&&) = delete;
    tail_source& operator=(const tail_source&) = delete;
    tail_source& operator=(tail_source&&) = delete;
    virtual ~tail_source() = default;

    /// Throws std::invalid_argument unless `find_tails` gives one tail for each direction, with both of its points.
    std::vector<tail<N>> tails(directions along, double probability) {
        std::vector<tail<N>> found = find_tails(along, probability);
        if (found.size() != along.size())
            throw std::invalid_argument{
                detail::text(method_, ": it gave ", found.size(), " tails for ", along.size(), " directions")};
        for (tail<N>& each : found) {
            if (each.boundary_point.size() != along[0].size() || each.mean.size() != along[0].size())
                throw std::invalid_argument{method_ + ": a tail needs a boundary point and a mean"};
            if (!has_mean_) each.superquantile = {detail::infinity, 0};
        }
        return found;
    }

    /// P(u'V > level) for each direction, at levels near those for `probability`. Empty if the method cannot tell, and
    /// then an improper contour does not say how often it is exceeded.
    virtual std::vector<double> exceedance(directions /*along*/, std::span<const double> /*levels*/,
                                           double /*probability*/) {
        return {};
    }

    /// Whether the levels are free of sampling noise. A large error then means that a level is ill-conditioned.
    [[nodiscard]] virtual bool is_exact() const { return false; }
    /// Whether the tails are all of one distribution. That makes a buffered contour proper, so it is not checked.
    [[nodiscard]] virtual bool is_coherent() const { return false; }

    [[nodiscard]] const std::string& method() const { return method_; }
    void rename(std::string method) { method_ = std::move(method); }

    /// They become those of each result for this probability.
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

    /// Makes every superquantile infinite: a sample's tail has a mean even where the distribution's has none.
    void declare_no_mean() { has_mean_ = false; }

private:
    /// One tail for each direction.
    virtual std::vector<tail<N>> find_tails(directions along, double probability) = 0;

    bool has_mean_ = true;
    std::string method_;
    std::vector<std::pair<double, diagnostic>> diagnostics_;
};

template <int N>
using source_pointer = std::unique_ptr<tail_source<N>>;

template <Distribution D>
using source_for = source_pointer<dimension_of<D>>;

namespace detail {

template <int N>
double worst_probability_error(const std::vector<tail<N>>& found) {
    double worst = 0;
    for (const tail<N>& each : found) worst = std::max(worst, each.probability_error);
    return worst;
}

}  // namespace detail
}  // namespace buffered_contours
