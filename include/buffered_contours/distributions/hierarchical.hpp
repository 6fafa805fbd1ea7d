#pragma once

#include <buffered_contours/core/errors.hpp>
#include <buffered_contours/distributions/detail/lane_values.hpp>
#include <buffered_contours/distributions/distribution.hpp>

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

namespace buffered_contours {
namespace detail {

template <std::size_t>
using as_double = double;

template <class F, std::size_t... I>
constexpr bool maps_to_univariate(std::index_sequence<I...> /*arguments*/) {
    return requires(const F& function, as_double<I>... earlier) {
        { function(earlier...) } -> Univariate;
    };
}

/// The most leading variables, up to `Limit`, that F takes to give a Univariate; zero if there is no such number.
template <class F, std::size_t Limit>
constexpr std::size_t dependence_arity() {
    if constexpr (Limit == 0 || maps_to_univariate<F>(std::make_index_sequence<Limit>{})) {
        return Limit;
    } else {
        return dependence_arity<F, Limit - 1>();
    }
}

/// Says which variable went wrong, and at what values of the earlier ones.
[[noreturn]] inline void rethrow_in_context(const parameter_error& error, std::span<const std::string> names,
                                            std::span<const double> earlier) {
    const auto name = [&](std::size_t k) { return names[k].empty() ? text("variable ", k + 1) : names[k]; };
    std::string place;
    for (std::size_t k = 0; k < earlier.size(); ++k) place += text(k == 0 ? " at " : ", ", name(k), " = ", earlier[k]);
    throw error.in_context(name(earlier.size()), place);
}

}  // namespace detail

/// A later variable of a hierarchical model: a callable that gives a Univariate from the leading variables, one
/// argument each, or from a span of all `Earlier` ones. A plain Univariate depends on none.
template <class C, std::size_t Earlier>
concept Conditional = Univariate<C> || (detail::dependence_arity<C, Earlier>() > 0) ||
                      requires(const C& function, std::span<const double> earlier) {
                          { function(earlier) } -> Univariate;
                      };

/// A marginal distribution for the first variable, and a conditional one for each of the rest.
template <Univariate Marginal, Conditional<16>... Conditionals>
class hierarchical {
    static constexpr std::size_t size = 1 + sizeof...(Conditionals);

public:
    using point = vector<static_cast<int>(size)>;

    explicit hierarchical(Marginal marginal, Conditionals... conditionals)
        : parts_{std::move(marginal), std::move(conditionals)...} {}

    /// A copy whose error messages call the variables by these names.
    [[nodiscard]] hierarchical named(std::array<std::string, size> names) const {
        hierarchical copy = *this;
        copy.names_ = std::move(names);
        return copy;
    }

    /// Variable K given the first K values of `earlier`. Throws parameter_error, with those values, if it is invalid.
    template <std::size_t K>
        requires(K < size)
    [[nodiscard]] auto conditional(std::span<const double> earlier) const {
        const auto& part = std::get<K>(parts_);
        using part_type = std::remove_cvref_t<decltype(part)>;
        static_assert(Conditional<part_type, K>, "a Conditional may take only the variables that come before it");
        if constexpr (Univariate<part_type>) {
            return part;
        } else {
            try {
                constexpr std::size_t arity = detail::dependence_arity<part_type, K>();
                if constexpr (arity == 0) {
                    return part(earlier.first(K));
                } else {
                    return [&]<std::size_t... I>(std::index_sequence<I...>) {
                        return part(earlier[I]...);
                    }(std::make_index_sequence<arity>{});
                }
            } catch (const parameter_error& error) {
                detail::rethrow_in_context(error, names_, earlier.first(K));
            }
        }
    }

    [[nodiscard]] point draw(random_stream& random) const {
        return build([&](const auto& variable, Eigen::Index) { return buffered_contours::draw(variable, random); });
    }

    [[nodiscard]] point from_normal(const point& scores) const {
        return build(
            [&](const auto& variable, Eigen::Index k) { return buffered_contours::from_normal(variable, scores[k]); });
    }

    void map_lanes(std::span<detail::lanes> scores) const {
        detail::map_hierarchy(*this, scores, std::make_index_sequence<size>{});
    }

private:
    template <std::invocable<const Marginal&, Eigen::Index> Pick>
    [[nodiscard]] point build(const Pick& pick) const {
        std::array<double, size> values{};
        [&]<std::size_t... K>(std::index_sequence<K...>) {
            ((values[K] = pick(this->template conditional<K>(values), detail::to_index(K))), ...);
        }(std::make_index_sequence<size>{});
        return point{values.data()};
    }

    std::tuple<Marginal, Conditionals...> parts_;
    std::array<std::string, size> names_{};
};

}  // namespace buffered_contours
