#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/detail/sampled/point_tree.hpp>
#include <buffered_contours/estimators/detail/sampled/pretested_draws.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <vector>

namespace buffered_contours::detail {

/// Reads a sample a block at a time, and checks each block.
template <int N>
struct sample_stream : bound_sampler<N> {
    using block_function = std::function<sample_block<N>(std::size_t first, std::size_t count)>;
    using visitor = std::function<bool(const sample_block<N>&, std::size_t first)>;

    using bound_sampler<N>::size, bound_sampler<N>::replicates, bound_sampler<N>::dimension;

    /// Blocks are drawn in parallel and visited in order, until the visitor returns false. None straddles replicates.
    void read(const workers& run, const visitor& visit) const {
        read_range(run, visit, this->block, {0, size, usual_block_size});
    }

    /// The same, but it may leave out points that are inside the polygon, which it asks for now and then.
    void read_outside(const workers& run, const visitor& visit,
                      const std::function<const polygon_interior<2>&()>& interior) const {
        // Each stage costs as much to set up as some 30,000 points.
        constexpr std::size_t first_stage = 1U << 15U;
        // More stages drop more points early, and prune more often. None of these changes a quantile. Later blocks are
        // longer, since few of their points pass.
        constexpr std::size_t least_size_in_stages = 8;
        constexpr std::size_t stage_growth = 4;
        constexpr std::size_t block_divisor = 8;
        constexpr std::size_t largest_block_size = 1U << 16U;
        if (!this->inversion || size < least_size_in_stages * first_stage) return read(run, visit);
        bool goes_on = read_range(run, visit, this->block, {0, first_stage, usual_block_size});
        for (std::size_t next = first_stage; goes_on && next < size; next *= stage_growth)
            goes_on = read_range(run, visit, pretested(*this->inversion, interior(), run),
                                 {next, std::min(size, stage_growth * next),
                                  std::min<std::size_t>(next / block_divisor, largest_block_size)});
    }

    [[nodiscard]] std::uint32_t replicate_of(std::size_t index) const {
        return static_cast<std::uint32_t>(index / (size / replicates));
    }

    void append(const sample_block<N>& from, std::size_t first, weighted_points<N>& to) const {
        for (Eigen::Index k = 0; k < from.points.cols(); ++k) {
            const double weight = from.weights.size() > 0 ? from.weights[k] : 1;
            if (weight > 0) to.push_back(from.points.col(k), weight, replicate_of(first));
        }
    }

private:
    // The points in one thread's task. Larger blocks have less overhead, and take more memory.
    static constexpr std::size_t usual_block_size = 4096;

    struct range {
        std::size_t first;
        std::size_t end;
        std::size_t block_size;
    };

    static block_function pretested(const inverted_draws<N>& draws, const polygon_interior<2>& interior,
                                    const workers& run) {
        return [&draws, pretest = pretest_for(draws, interior, run)](std::size_t first, std::size_t count) {
            return draws.points(pretest.passing(draws.seed, first, count));
        };
    }

    bool read_range(const workers& run, const visitor& visit, const block_function& draw, const range& wanted) const {
        // More keep more threads busy, and take more memory.
        constexpr std::size_t blocks_at_once = 32;
        const std::size_t run_length = size / replicates;
        for (std::size_t next = wanted.first; next < wanted.end;) {
            std::vector<std::size_t> starts{next};
            while (next < wanted.end && starts.size() <= blocks_at_once) {
                next += std::min({wanted.block_size, run_length - next % run_length, wanted.end - next});
                starts.push_back(next);
            }
            std::vector<sample_block<N>> blocks(starts.size() - 1);
            run.for_each(blocks.size(), [&](std::size_t k) {
                blocks[k] = draw(starts[k], starts[k + 1] - starts[k]);
                check(blocks[k]);
            });
            for (std::size_t k = 0; k < blocks.size(); ++k) {
                if (!visit(blocks[k], starts[k])) return false;
            }
            run.report({"sampling", next, size});
        }
        return true;
    }

    void check(const sample_block<N>& drawn) const {
        if (drawn.points.rows() != dimension ||
            (drawn.weights.size() > 0 && drawn.weights.size() != drawn.points.cols())) {
            throw std::invalid_argument{text("sampler: a block has ", drawn.points.rows(), " variables and ",
                                             drawn.weights.size(), " weights, but must have ", dimension,
                                             " variables, and a weight for each point or none")};
        }
        if (!(drawn.coverage > 0 && drawn.coverage <= 1))
            reject("sampler", "coverage", drawn.coverage, "above 0 and at most 1");
        for (const double weight : drawn.weights) {
            if (!(weight >= 0 && weight < infinity)) reject("sampler", "a weight", weight, "finite and not negative");
        }
        if (drawn.points.allFinite()) return;
        for (const auto& point : drawn.points.colwise())
            check_point<N>("distribution", "a drawn point", point, dimension);
    }
};

}  // namespace buffered_contours::detail
