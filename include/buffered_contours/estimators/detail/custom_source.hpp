#pragma once

#include <buffered_contours/core/detail/differences.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/estimator.hpp>
#include <buffered_contours/geometry/directions.hpp>

#include <cmath>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// An Estimator that is asked for one level at a time. Boundary points are the levels' gradient.
template <Distribution D, Estimator<D> E>
class custom_source final : public tail_source<dimension_of<D>> {
    static constexpr int n = dimension_of<D>;

public:
    custom_source(const D& distribution, const E& estimator, whitening<n> transform, workers run)
        : tail_source<n>{"custom"},
          distribution_{&distribution},
          estimator_{&estimator},
          transform_{std::move(transform)},
          run_{std::move(run)} {}

    std::vector<tail<n>> find_tails(std::span<const vector<n>> along, double /*probability*/) override {
        std::vector<tail<n>> found(along.size());
        run_.for_each_step("directions", along.size(),
                           [&](std::size_t k) { found[k] = tail_of_level<n>(level(along[k]), gradient(along[k])); });
        return found;
    }

private:
    [[nodiscard]] estimate level(const vector<n>& direction) const {
        const estimate found = estimator_->level(*distribution_, direction);
        if (!std::isfinite(found.value) || !(found.error >= 0 && found.error < infinity)) {
            throw std::domain_error{text("estimator: the level is ", found.value, " and its error ", found.error,
                                         " in direction ", direction,
                                         ", but both must be finite and the error not negative")};
        }
        return found;
    }

    // The gradient of h(u) = |u| level(u / |u|), by central differences. Where h is a support function, its gradient is
    // the point at which the contour touches the half-space.
    [[nodiscard]] vector<n> gradient(const vector<n>& direction) const {
        // In radians after whitening. A shorter step has less bias, but magnifies the noise of the levels.
        constexpr double angular_step = 0.01;
        const auto scaled_level = [&](const vector<n>& u) { return u.norm() * level(u.normalized()).value; };
        return central_gradient<n>(scaled_level, direction, [&](Eigen::Index k) {
            return angular_step * transform_.whiten(direction).norm() /
                   transform_.whiten(vector<n>::Unit(direction.size(), k)).norm();
        });
    }

    const D* distribution_;
    const E* estimator_;
    whitening<n> transform_;
    workers run_;
};

}  // namespace buffered_contours::detail
