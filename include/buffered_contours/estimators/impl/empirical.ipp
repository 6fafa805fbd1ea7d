#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/estimators/detail/sampled/sample_source.hpp>
#include <buffered_contours/estimators/empirical.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// The largest lag-one autocorrelation of any variable, sum d_t d_(t+1) / sum d_t^2, with d the deviation from the
/// mean. Zero if chance could explain it.
template <int N>
double serial_correlation(const stored_sample<N>& sample) {
    // For n independent points the standard error is 1 / sqrt(n), so this many give it to 0.003.
    constexpr Eigen::Index most_pairs = 100'000;
    // Independent points almost never reach five standard errors.
    constexpr double significant_errors = 5;
    const Eigen::Index pairs = std::min<Eigen::Index>(sample.size() - 1, most_pairs);
    const auto deviations = sample.points().leftCols(pairs + 1).colwise() - sample.mean();
    const vector<N> products = deviations.leftCols(pairs).cwiseProduct(deviations.rightCols(pairs)).rowwise().sum();
    const vector<N> squares = deviations.rowwise().squaredNorm();
    const double largest = (squares.array() > 0).select(products.cwiseQuotient(squares), 0).maxCoeff();
    return largest > significant_errors / std::sqrt(static_cast<double>(pairs + 1)) ? largest : 0;
}

template <int N>
class empirical_source final : public sample_source<N> {
public:
    empirical_source(const stored_sample<N>& sample, const tail_plan& plan)
        : sample_source<N>{"empirical", plan.run},
          sample_{sample},
          size_{to_size(sample.size())},
          tree_{outer_points(sizes_for(std::ranges::max(plan.probabilities))), plan.run} {
        // In a first-order autoregression, this correlation raises the variance of a mean by half.
        constexpr double notable_correlation = 0.2;
        const double correlation = serial_correlation(sample);
        for (const double probability : plan.probabilities) {
            this->check_tail_points(sizes_for(probability).weight, size_, probability);
            if (correlation > notable_correlation) {
                this->warn(
                    probability,
                    warning(codes::correlated_points,
                            text("successive points are correlated: their correlation is ", digits{correlation, 2},
                                 ", but the errors assume independent points and so are too small")));
            }
        }
    }

    std::vector<tail<N>> find_tails(std::span<const vector<N>> along, double probability) override {
        return this->tails_of(tree_, along, sizes_for(probability));
    }

    // Counted over all the points, since a level well inside the contour has more above it than were kept.
    std::vector<double> exceedance(std::span<const vector<N>> along, std::span<const double> levels,
                                   double /*probability*/) override {
        std::vector<double> found(along.size());
        this->run().for_each(along.size(), [&](std::size_t k) {
            found[k] =
                static_cast<double>((along[k].transpose().lazyProduct(sample_.points()).array() > levels[k]).count()) /
                static_cast<double>(size_);
        });
        return found;
    }

private:
    [[nodiscard]] tail_size sizes_for(double probability) const {
        return {tail_weight(probability, size_), static_cast<double>(size_)};
    }

    [[nodiscard]] weighted_points<N> outer_points(const tail_size& largest) const {
        auto filter = filter_for(largest, sample_.dimension(), this->run());
        if (!filter) return {sample_.points(), std::vector<double>(size_, 1), std::vector<std::uint32_t>(size_, 0)};
        filter->add_all({sample_.points().data(), 2 * size_});
        filter->prune();
        weighted_points<N> kept;
        for (const depth_filter<2>::entry& each : filter->kept())
            kept.push_back(sample_.points().col(to_index(each.index)), 1, 0);
        return kept;
    }

    stored_sample<N> sample_;
    std::size_t size_;
    point_tree<N> tree_;
};

template <int N>
source_pointer<N> make_empirical_source(const stored_sample<N>& sample, const tail_plan& plan) {
    return std::make_unique<empirical_source<N>>(sample, plan);
}

}  // namespace buffered_contours::detail
