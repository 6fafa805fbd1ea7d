#pragma once

#include <buffered_contours/core/random_stream.hpp>

#include <boost/random/sobol.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace buffered_contours {

/// Sobol's sequence with a random digital shift: each point is uniform on the unit cube, and together they fill it
/// far more evenly than independent ones. Different streams give independent replicates.
class shifted_sobol {
public:
    /// The next point will be number `first`, counted from zero.
    shifted_sobol(std::size_t dimension, random_stream random, std::size_t first = 0)
        : engine_{dimension}, shifts_(dimension), point_(dimension), at_origin_{first == 0} {
        for (std::uint64_t& shift : shifts_) shift = random();
        if (first > 1) engine_.seed(first - 1);
    }

    /// Valid until the next call. No coordinate is 0 or 1.
    std::span<const double> next() {
        for (std::size_t k = 0; k < point_.size(); ++k) {
            point_[k] = detail::to_unit_interval((at_origin_ ? 0 : engine_()) ^ shifts_[k]);
        }
        at_origin_ = false;
        return point_;
    }

private:
    boost::random::sobol engine_;
    std::vector<std::uint64_t> shifts_;
    std::vector<double> point_;
    bool at_origin_;  // Boost skips the origin, without which runs of 2^k points are not balanced
};

}  // namespace buffered_contours
