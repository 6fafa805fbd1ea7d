#pragma once

#include <buffered_contours/geometry/half_space.hpp>

#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

extern "C" {
#include <libqhull_r/qhull_ra.h>
}

namespace testing {

/// One run of Qhull on points, one to a column.
class qhull_run {
public:
    qhull_run(Eigen::MatrixXd points, std::string options) : points_{std::move(points)} {
        qh_zero(&state_, stderr);
        options.insert(0, "qhull Pp ");
        if (qh_new_qhull(&state_, static_cast<int>(points_.rows()), static_cast<int>(points_.cols()), points_.data(),
                         False, options.data(), nullptr, stderr) != 0) {
            throw std::runtime_error{"Qhull failed"};
        }
    }
    qhull_run(const qhull_run&) = delete;
    qhull_run(qhull_run&&) = delete;
    qhull_run& operator=(const qhull_run&) = delete;
    qhull_run& operator=(qhull_run&&) = delete;

    ~qhull_run() {
        int blocks = 0;
        int bytes = 0;
        qh_freeqhull(&state_, False);
        qh_memfreeshort(&state_, &blocks, &bytes);
    }

    /// With the option FA.
    [[nodiscard]] double volume() const { return state_.totvol; }
    [[nodiscard]] std::size_t vertex_count() const { return static_cast<std::size_t>(state_.num_vertices); }

    /// Each facet's pole: a vertex of the intersection, if the points are the poles of half-spaces.
    [[nodiscard]] std::vector<Eigen::VectorXd> poles() const {
        std::vector<Eigen::VectorXd> found;
        for (const facetT* facet = state_.facet_list; facet->next != nullptr; facet = facet->next) {
            found.emplace_back(Eigen::Map<const Eigen::VectorXd>{facet->normal, points_.rows()} / -facet->offset);
        }
        return found;
    }

private:
    Eigen::MatrixXd points_;
    qhT state_{};
};

/// Qhull intersects half-spaces around the origin as the convex hull of these.
template <int N>
Eigen::MatrixXd poles_of(const std::vector<buffered_contours::half_space<N>>& half_spaces) {
    Eigen::MatrixXd poles(half_spaces.front().normal.size(), static_cast<Eigen::Index>(half_spaces.size()));
    Eigen::Index column = 0;
    for (const auto& each : half_spaces) poles.col(column++) = each.normal / each.offset;
    return poles;
}

}  // namespace testing
