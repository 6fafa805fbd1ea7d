#pragma once

#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/sampling/shifted_sobol.hpp>

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Quasi-random points that all directions share: a uniform number, and then standard normal ones. Each lane is a
/// replicate, which is Sobol's sequence with a shift of its own. They are made on demand, from any thread.
class standard_blocks {
public:
    /// Blocks are made so many at a time.
    static constexpr std::size_t page_length = 64;

    standard_blocks(Eigen::Index scores, std::uint64_t seed) : scores_{to_size(scores)}, seed_{seed} {}

    /// The blocks from number page_length * `number` of one of several independent sets, each with its scores in a row.
    [[nodiscard]] std::shared_ptr<const std::vector<lanes>> page(std::size_t set, std::size_t number) {
        // About 40 MB. Later pages serve few directions, and are made again for each.
        constexpr std::size_t most_kept_lanes = 200'000;
        {
            const std::scoped_lock lock{guard_};
            if (const auto known = pages_.find({set, number}); known != pages_.end()) return known->second;
        }
        auto made = std::make_shared<std::vector<lanes>>(page_length * scores_);
        for (std::size_t lane = 0; lane < lane_count; ++lane) {
            shifted_sobol sequence{scores_, {seed_, set * lane_count + lane}, number * page_length};
            for (std::size_t k = 0; k < page_length; ++k) {
                const std::span<const double> cube = sequence.next();
                for (std::size_t j = 0; j < scores_; ++j)
                    (*made)[k * scores_ + j][to_index(lane)] = j == 0 ? cube[0] : standard_normal::quantile(cube[j]);
            }
        }
        const std::scoped_lock lock{guard_};
        if (number * made->size() < most_kept_lanes) pages_.emplace(std::pair{set, number}, made);
        return made;
    }

private:
    std::size_t scores_;
    std::uint64_t seed_;
    std::mutex guard_;
    std::map<std::pair<std::size_t, std::size_t>, std::shared_ptr<const std::vector<lanes>>> pages_;
};

}  // namespace buffered_contours::detail
