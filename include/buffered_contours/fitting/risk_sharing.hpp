#pragma once

#include <buffered_contours/core/detail/checks.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

namespace buffered_contours {

enum class grouping : std::uint8_t { months, sectors };

constexpr std::string_view name(grouping kind) { return kind == grouping::months ? "months" : "sectors"; }

/// How n sectors or months share the risk. Each is designed for m times the return period R that was asked for. A
/// structure that is just safe in every one of them then has the composite return period R m / n.
enum class sector_rule : std::uint8_t {
    /// m = 1, so the composite is R / n.
    plain,
    /// m = n, so the composite is R.
    equal_risk,
    /// m = n / 2, with each level capped at that for all directions, so the composite is below R / 2. This is NORSOK
    /// N-003's rule as the package metocean-stats has it. The standard's own text was not checked.
    norsok
};

inline constexpr auto all_sector_rules =
    std::to_array({sector_rule::plain, sector_rule::equal_risk, sector_rule::norsok});

constexpr std::string_view name(sector_rule rule) {
    return rule == sector_rule::plain ? "plain" : (rule == sector_rule::equal_risk ? "equal-risk" : "norsok");
}

/// The m of the rule, for so many groups.
constexpr double return_period_multiple(sector_rule rule, std::size_t groups) {
    const auto n = static_cast<double>(groups);
    return rule == sector_rule::plain ? 1 : (rule == sector_rule::equal_risk ? n : n / 2);
}

/// Pe / (m p), for one sea state of a group that holds the share p of the time. It is above one if the group is so
/// rare that it seldom occurs at all in m R years.
inline double group_probability(double exceedance_probability, double share, sector_rule rule, std::size_t groups) {
    if (!(share >= 0 && share <= 1)) detail::reject("group_probability", "the share", share, "from 0 to 1");
    return exceedance_probability / (return_period_multiple(rule, groups) * share);
}

/// One variable in one group.
struct group_tail {
    double share = 0;
    /// The probability that a sea state of the group is above a level. Empty if that is not known.
    std::function<double(double level)> survival{};
};

/// For one sea state of the whole, the probability of exceeding its group's level: the sum of p max(Pe / (m p), P(X >
/// cap)). Only the rule norsok has a cap, which is `whole_level`, the level of all the groups together at Pe.
inline double composite_probability(double exceedance_probability, std::span<const group_tail> groups, sector_rule rule,
                                    double whole_level) {
    double sum = 0;
    for (const group_tail& each : groups) {
        const bool may_be_capped = rule == sector_rule::norsok && each.survival;
        sum += std::max(exceedance_probability / return_period_multiple(rule, groups.size()),
                        may_be_capped ? each.share * each.survival(whole_level) : 0);
    }
    return sum;
}

}  // namespace buffered_contours
