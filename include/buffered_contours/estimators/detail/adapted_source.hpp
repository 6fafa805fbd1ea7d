#pragma once

#include <buffered_contours/estimators/tail_source.hpp>

#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Another source's tails, with the dimension fixed or not, and the variables in another order.
template <int N, int Inner>
class adapted_source final : public tail_source<N> {
public:
    /// Variable k here is the inner source's `places[k]`. With no places, the order is the same.
    adapted_source(source_pointer<Inner> inner, std::vector<Eigen::Index> places)
        : tail_source<N>{inner->method()}, inner_{std::move(inner)}, places_{std::move(places)} {}

    std::vector<double> exceedance(std::span<const vector<N>> along, std::span<const double> levels,
                                   double probability) override {
        return inner_->exceedance(inward(along), levels, probability);
    }

    [[nodiscard]] bool is_exact() const override { return inner_->is_exact(); }
    [[nodiscard]] bool is_coherent() const override { return inner_->is_coherent(); }
    [[nodiscard]] std::vector<diagnostic> diagnostics(double probability) override {
        return inner_->diagnostics(probability);
    }

private:
    std::vector<tail<N>> find_tails(std::span<const vector<N>> along, double probability) override {
        std::vector<tail<N>> found;
        for (const tail<Inner>& each : inner_->tails(inward(along), probability))
            found.push_back({each.quantile, each.superquantile, outward(each.boundary_point), outward(each.mean),
                             each.probability_error});
        return found;
    }

    [[nodiscard]] Eigen::Index place(Eigen::Index k) const { return places_.empty() ? k : places_[to_size(k)]; }

    [[nodiscard]] std::vector<vector<Inner>> inward(std::span<const vector<N>> along) const {
        std::vector<vector<Inner>> moved;
        for (const vector<N>& each : along) {
            vector<Inner>& own = moved.emplace_back(vector<Inner>::Zero(each.size()));
            for (Eigen::Index k = 0; k < each.size(); ++k) own[place(k)] = each[k];
        }
        return moved;
    }

    [[nodiscard]] vector<N> outward(const vector<Inner>& point) const {
        vector<N> moved = vector<N>::Zero(point.size());
        for (Eigen::Index k = 0; k < point.size(); ++k) moved[k] = point[place(k)];
        return moved;
    }

    source_pointer<Inner> inner_;
    std::vector<Eigen::Index> places_;
};

template <int N, int Inner>
source_pointer<N> resized(source_pointer<Inner> source) {
    if constexpr (N == Inner) {
        return source;
    } else {
        return std::make_unique<adapted_source<N, Inner>>(std::move(source), std::vector<Eigen::Index>{});
    }
}

}  // namespace buffered_contours::detail
