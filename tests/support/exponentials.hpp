#pragma once

#include <Eigen/Core>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include <utility>

namespace testing {

/// P(Y > c) and E[Y - c; Y > c] for Y = u'X and independent unit exponentials X, by partial fractions: Y is a mixture
/// of the variables u_i X_i with the weights prod u_i / (u_i - u_j). Equal coefficients are moved slightly apart.
inline std::pair<double, double> exponentials_above(const Eigen::VectorXd& direction, double level) {
    using number =
        boost::multiprecision::number<boost::multiprecision::cpp_bin_float<150>, boost::multiprecision::et_off>;
    const auto coefficient = [&](Eigen::Index k) { return number{direction[k]} * (1 + number{1e-11} * k); };
    number probability = level < 0 ? 1 : 0;
    number excess = level < 0 ? -level : 0;
    for (Eigen::Index i = 0; i < direction.size(); ++i) {
        if (level < 0) excess += coefficient(i);
        if (direction[i] == 0 || (direction[i] < 0) != (level < 0)) continue;
        number weight = exp(-level / coefficient(i)) * (level < 0 ? -1 : 1);
        for (Eigen::Index j = 0; j < direction.size(); ++j) {
            if (j != i) weight *= coefficient(i) / (coefficient(i) - coefficient(j));
        }
        probability += weight;
        excess += weight * coefficient(i);
    }
    return {static_cast<double>(probability), static_cast<double>(excess)};
}

}  // namespace testing
