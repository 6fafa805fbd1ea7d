#pragma once

#include <buffered_contours/estimators/detail/sampled/running_tail.hpp>
#include <buffered_contours/estimators/detail/sampled/sample_source.hpp>
#include <buffered_contours/estimators/detail/sampled/sample_stream.hpp>

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Tails from any sampler, in bounded memory. The points that matter are kept if they fit. If not, the sample is drawn
/// again for each batch of directions. Either way the levels are those of a full sort.
template <int N>
class streamed_source final : public sample_source<N> {
public:
    /// The points held at once. That is some tens of megabytes. With less, the sample is drawn again more often.
    static constexpr std::size_t usual_capacity = std::size_t{1} << 20U;

    streamed_source(std::string method, bound_sampler<N> stream, const tail_plan& plan,
                    std::size_t capacity = usual_capacity)
        : sample_source<N>{std::move(method), plan.run}, stream_{std::move(stream)}, capacity_{capacity} {
        const sample_block<N> first = stream_.block(0, 1);
        coverage_ = first.coverage;
        weighted_ = first.weights.size() > 0;
        for (const double probability : plan.probabilities) {
            if (!(probability < coverage_ && coverage_ <= 1))
                reject("sampler", "coverage", coverage_, "above Pe and at most 1");
            if (!weighted_) this->check_tail_points(sizes_for(probability).weight, stream_.size, probability);
        }
        keep_what_fits(sizes_for(std::ranges::max(plan.probabilities)));
    }

    std::vector<tail<N>> find_tails(std::span<const vector<N>> along, double probability) override {
        std::vector<tail<N>> found =
            tree_ ? this->tails_of(*tree_, along, sizes_for(probability)) : stream_tails(along, sizes_for(probability));
        account_for_invalid_points(probability);
        const double worst = worst_probability_error(found);
        // A weighted tail is worth as many independent points as would give its error.
        if (weighted_ && worst > 0) this->check_tail_points(1 / (worst * worst), stream_.size, probability);
        return found;
    }

    std::vector<double> exceedance(std::span<const vector<N>> along, std::span<const double> levels,
                                   double probability) override {
        std::vector<double> found(along.size());
        const double unit = coverage_ / static_cast<double>(stream_.size);
        if (tree_) this->add_weights_above(*tree_, along, levels, unit, found);
        // A filter keeps only the top of the sample, and a count past that is too low.
        const auto is_whole = [&](double each) {
            return !filtered_ || each <= unit * (sizes_for(probability).window_bottom() + 1);
        };
        if (tree_ && std::ranges::all_of(found, is_whole)) return found;
        std::ranges::fill(found, 0);
        read_parts(
            [&](const point_tree<N>& part, double) { this->add_weights_above(part, along, levels, unit, found); });
        return found;
    }

    [[nodiscard]] double coverage() const { return coverage_; }

private:
    [[nodiscard]] tail_size sizes_for(double probability) const {
        return {tail_weight(probability, stream_.size, coverage_), static_cast<double>(stream_.size),
                stream_.replicates, weighted_};
    }

    void read(const typename sample_stream<N>::visitor& visit, depth_filter<2>* filter = nullptr) {
        invalid_weight_ = 0;
        const auto counting = [&](const sample_block<N>& block, std::size_t first) {
            invalid_weight_ += block.invalid_weight;
            if (invalid_reason_.empty()) invalid_reason_ = block.invalid_reason;
            return visit(block, first);
        };
        if (filter == nullptr) return stream_.read(this->run(), counting);
        stream_.read_outside(this->run(), counting, [filter]() -> const polygon_interior<2>& {
            filter->prune();
            return filter->interior();
        });
    }

    [[noreturn]] void refuse_empty() const {
        throw std::domain_error{invalid_reason_.empty() ? "sampler: no point has any weight" : invalid_reason_};
    }

    void keep_what_fits(const tail_size& largest) {
        auto filter = filter_for(largest, stream_.dimension, this->run());
        filtered_ = filter.has_value();
        if (!filter && stream_.size > capacity_) return;
        weighted_points<N> kept;
        if (!filter) kept.reserve(stream_.dimension, stream_.size);
        read(
            [&](const sample_block<N>& block, std::size_t first) {
                if (!filter) stream_.append(block, first, kept);
                if (filter) filter->add({block.points.data(), to_size(block.points.size())}, first);
                return !filter || filter->kept().size() <= capacity_;
            },
            filter ? &*filter : nullptr);
        if (filter) {
            if (filter->kept().size() > capacity_) return;
            filter->prune();
            for (const depth_filter<2>::entry& each : filter->kept()) {
                kept.push_back(Eigen::Map<const vector<N>>{each.point.data(), stream_.dimension}, 1,
                               stream_.replicate_of(each.index));
            }
        }
        if (kept.size() == 0) refuse_empty();
        tree_.emplace(kept, this->run());
    }

    void read_parts(const std::function<void(const point_tree<N>&, double seen)>& visit) {
        // A part, its tree and the directions' windows are all held at once, so each gets a fraction of the capacity.
        constexpr std::size_t parts_in_capacity = 4;
        weighted_points<N> part;
        read([&](const sample_block<N>& block, std::size_t first) {
            if (part.size() >= capacity_ / parts_in_capacity) {
                visit(point_tree<N>{part, this->run()}, static_cast<double>(first) / static_cast<double>(stream_.size));
                part = {};
            }
            stream_.append(block, first, part);
            return true;
        });
        if (part.size() > 0) visit(point_tree<N>{part, this->run()}, 1);
    }

    [[nodiscard]] std::vector<tail<N>> stream_tails(std::span<const vector<N>> along, const tail_size& wanted) {
        // A direction whose quantile left its window is tried again with a wider one. A faster growth takes fewer
        // passes, and more memory.
        constexpr double margin_growth = 16;
        // A window holds two margins, and is copied as it is updated.
        constexpr double margins_per_direction = 4;
        // A margin far above the sample's size keeps every point. If that fails too, no point has any weight.
        constexpr double hopeless_margin_in_samples = 1024;
        constexpr double hopeless_margin_offset = 1e6;
        std::vector<tail<N>> found(along.size());
        std::vector<std::size_t> pending(along.size());
        std::iota(pending.begin(), pending.end(), 0);
        double margin = running_tail<N>::usual_margin(wanted);
        while (!pending.empty()) {
            if (margin > hopeless_margin_in_samples * wanted.sample_size + hopeless_margin_offset) refuse_empty();
            const auto batch = static_cast<std::size_t>(
                std::max(1.0, static_cast<double>(capacity_) / (margins_per_direction * margin)));
            std::vector<std::size_t> missed;
            for (std::size_t start = 0; start < pending.size(); start += batch) {
                const auto members = std::span{pending}.subspan(start, std::min(batch, pending.size() - start));
                std::vector<running_tail<N>> running;
                for (const std::size_t k : members) running.emplace_back(along[k], wanted, margin);
                read_parts([&](const point_tree<N>& part, double seen) {
                    this->run().for_each(running.size(), [&](std::size_t k) { running[k].add(part, seen); });
                });
                for (std::size_t k = 0; k < members.size(); ++k) {
                    const std::optional<tail<N>> result = running[k].finish();
                    if (result) found[members[k]] = this->completed(*result, along[members[k]]);
                    if (!result) missed.push_back(members[k]);
                }
            }
            pending = std::move(missed);
            margin *= margin_growth;
        }
        return found;
    }

    void account_for_invalid_points(double probability) {
        if (invalid_weight_ == 0) return;
        const double fraction = invalid_weight_ / sizes_for(probability).weight;
        // A point of a sample weighs about one, or less.
        if (is_too_often_invalid(fraction, fraction / sizes_for(probability).weight))
            throw std::domain_error{invalid_reason_ + invalid_region_remedy(fraction * probability, probability)};
        warn_of({.probability = fraction * probability, .reason = invalid_reason_}, probability, *this);
    }

    sample_stream<N> stream_;
    std::size_t capacity_;
    double coverage_ = 1;
    bool weighted_ = false;
    bool filtered_ = false;
    double invalid_weight_ = 0;
    std::string invalid_reason_;
    std::optional<point_tree<N>> tree_;
};

}  // namespace buffered_contours::detail
