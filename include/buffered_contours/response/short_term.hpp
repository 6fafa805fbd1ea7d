#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <limits>
#include <memory>
#include <numbers>
#include <type_traits>
#include <utility>
#include <vector>

namespace buffered_contours {

/// The distribution of the largest response in one sea state. The library's own families will do. An optional member
/// `crossings(x)` gives -ln P(largest <= x), which is the expected number of up-crossings of x.
template <class S>
concept ShortTermDistribution = std::copy_constructible<S> && requires(const S& largest, double x) {
    { largest.survival(x) } -> std::convertible_to<double>;
    { largest.quantile(x) } -> std::convertible_to<double>;
};

/// Gives that distribution for a sea state. It throws parameter_error where it has none. With an executor, it is called
/// from several threads at once.
template <class L>
concept ShortTermLaw = std::copy_constructible<L> && requires(const L& law, const Eigen::VectorXd& state) {
    { law(state) } -> ShortTermDistribution;
};

namespace detail {

/// 1 - exp(-c), the probability of some crossing where c are expected.
inline double chance_of_crossing(double count) {
    // Most states of a long-term integral are below this, where it has three terms, to 1e-13.
    constexpr double few = 1e-4;
    return count < few ? count * (1 - count * (0.5 - count * (1.0 / 6))) : -std::expm1(-count);
}

}  // namespace detail

struct gaussian_maximum_parameters {
    /// Of the response, about a mean of zero.
    double sd = 0;
    /// Between its up-crossings of zero, in seconds.
    double crossing_period = 0;
    /// The duration of the sea state.
    double state_hours = 0;
};

/// The largest value of a linear response, whose up-crossings of high levels are independent. With n zero crossings,
///     P(largest <= x) = exp(-n exp(-x^2 / (2 sd^2)))   for x >= 0.
class gaussian_maximum {
public:
    /// Throws parameter_error unless the deviation is at least zero, and the other two are positive.
    explicit gaussian_maximum(const gaussian_maximum_parameters& given)
        : sd_{given.sd}, count_{3600 * given.state_hours / given.crossing_period} {
        if (!(sd_ >= 0 && std::isfinite(sd_))) detail::reject("response", "sd", sd_, "finite and at least 0");
        detail::check_positive("response", "the crossing period", given.crossing_period);
        detail::check_positive("response", "state_hours", given.state_hours);
    }

    [[nodiscard]] double crossings(double x) const {
        if (x < 0) return detail::infinity;
        return sd_ > 0 ? count_ * std::exp(-x * x / (2 * sd_ * sd_)) : 0;
    }
    [[nodiscard]] double survival(double x) const { return detail::chance_of_crossing(crossings(x)); }
    [[nodiscard]] double cdf(double x) const { return std::exp(-crossings(x)); }
    [[nodiscard]] double quantile(double p) const {
        detail::check_probability("quantile", p);
        return sd_ * std::sqrt(2 * std::max(0.0, std::log(count_ / std::abs(std::log(p)))));
    }

private:
    double sd_;
    double count_;
};

namespace detail {

/// The short-term distributions of some sea states, with their type dropped.
class short_term_list {
public:
    short_term_list() = default;
    short_term_list(const short_term_list&) = delete;
    short_term_list(short_term_list&&) = delete;
    short_term_list& operator=(const short_term_list&) = delete;
    short_term_list& operator=(short_term_list&&) = delete;
    virtual ~short_term_list() = default;

    /// Gives the median, and adds nothing if it throws.
    virtual double add(const Eigen::VectorXd& state) = 0;
    [[nodiscard]] virtual double survival(std::size_t k, double x) const = 0;
    [[nodiscard]] virtual double crossings(std::size_t k, double x) const = 0;
};

template <ShortTermLaw L>
class short_term_list_of final : public short_term_list {
public:
    explicit short_term_list_of(std::shared_ptr<const L> law) : law_{std::move(law)} {}

    double add(const Eigen::VectorXd& state) override {
        auto largest = (*law_)(state);
        const double median = largest.quantile(0.5);
        check_finite("response", "the median", median);
        all_.push_back(std::move(largest));
        return median;
    }

    [[nodiscard]] double survival(std::size_t k, double x) const override { return all_[k].survival(x); }

    // Without a member of its own, the count ends where the probability below x is lost in rounding.
    [[nodiscard]] double crossings(std::size_t k, double x) const override {
        if constexpr (requires { all_[k].crossings(x); }) {
            return all_[k].crossings(x);
        } else {
            const double above = survival(k, x);
            if constexpr (requires { all_[k].cdf(x); }) {
                if (above > 0.5) return -std::log(std::max<double>(all_[k].cdf(x), std::numeric_limits<double>::min()));
            }
            return -std::log1p(-std::min(above, 1 - epsilon));
        }
    }

private:
    std::shared_ptr<const L> law_;
    std::vector<std::remove_cvref_t<std::invoke_result_t<const L&, const Eigen::VectorXd&>>> all_;
};

}  // namespace detail

/// A ShortTermLaw of any type. Copies share it.
class short_term_model {
public:
    /// What is to be said of the law, given the sea states that decide a response, one to a column.
    using review = std::function<std::vector<diagnostic>(const Eigen::MatrixXd& states)>;

    template <class L>
        requires(!std::same_as<L, short_term_model>) && ShortTermLaw<L>
    short_term_model(L law, review remarks = {})  // NOLINT(*-explicit-*): a law goes wherever a model does
        : new_list_{[held = std::make_shared<const L>(std::move(law))] {
              return std::make_unique<detail::short_term_list_of<L>>(held);
          }},
          review_{std::move(remarks)} {}

    /// Of the largest response in a sea state.
    [[nodiscard]] double median(const Eigen::VectorXd& state) const { return new_list()->add(state); }

    [[nodiscard]] std::vector<diagnostic> diagnostics(const Eigen::MatrixXd& states) const {
        return review_ ? review_(states) : std::vector<diagnostic>{};
    }

    [[nodiscard]] std::unique_ptr<detail::short_term_list> new_list() const { return new_list_(); }

private:
    std::function<std::unique_ptr<detail::short_term_list>()> new_list_;
    review review_;
};

}  // namespace buffered_contours
