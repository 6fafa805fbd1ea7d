#pragma once

#include <buffered_contours/reliability.hpp>
#include <buffered_contours/rosenblatt.hpp>

#include "models.hpp"

namespace testing {

using point = Eigen::VectorXd;
/// One type for every g, since each new one takes time to compile.
using performance = std::function<double(const point&)>;
using any_normal = bc::multivariate_normal<Eigen::Dynamic>;

inline any_model independent(const std::vector<basic>& variables) {
    std::vector<any_model::variable> parts;
    parts.reserve(variables.size());
    for (const basic& each : variables) parts.push_back({"x", [each](auto) { return each; }});
    return any_model{parts};
}

inline any_model standard_normals(std::size_t count) { return independent(bc::normal{{0, 1}}, count); }

inline any_model at_run_time(const planar_model& site) {
    return any_model{{{"Hs", [=](auto v) { return site.conditional<0>(v); }},
                      {"T", [=](auto v) { return site.conditional<1>(v); }}}};
}

inline any_normal standard_vector(Eigen::Index count) {
    return {point::Zero(count), Eigen::MatrixXd::Identity(count, count)};
}

/// The buffered probability of z - level, for a standard normal z.
inline double buffered_above(double level) {
    return std::exp(crossing([](double x) { return buffered_beta_of(std::exp(x)); }, level, -200, -1e-9));
}

}  // namespace testing
