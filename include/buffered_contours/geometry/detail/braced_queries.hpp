#pragma once

#include <buffered_contours/core/vector.hpp>

#include <initializer_list>

namespace buffered_contours::detail {

/// Lets a set of run-time dimension be asked contains({2, 7}). Eigen alone would take those numbers for a size.
template <class Set, int N>
class braced_queries {
public:
    [[nodiscard]] bool contains(std::initializer_list<double> point) const
        requires(N == Eigen::Dynamic)
    {
        return set().contains(vector_of(point));
    }

    [[nodiscard]] double support(std::initializer_list<double> direction) const
        requires(N == Eigen::Dynamic)
    {
        return set().support(vector_of(direction));
    }

    [[nodiscard]] vector<N> support_point(std::initializer_list<double> direction) const
        requires(N == Eigen::Dynamic)
    {
        return set().support_point(vector_of(direction));
    }

private:
    friend Set;
    braced_queries() = default;

    [[nodiscard]] const Set& set() const { return static_cast<const Set&>(*this); }

    static Eigen::VectorXd vector_of(std::initializer_list<double> values) {
        return Eigen::Map<const Eigen::VectorXd>{values.begin(), to_index(values.size())};
    }
};

}  // namespace buffered_contours::detail
