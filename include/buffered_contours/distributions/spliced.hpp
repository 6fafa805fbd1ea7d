#pragma once

#include <buffered_contours/distributions/generalised_pareto.hpp>
#include <buffered_contours/distributions/normal.hpp>
#include <buffered_contours/distributions/weibull.hpp>

#include <algorithm>
#include <cmath>

namespace buffered_contours {

struct splice_point {
    double threshold = 0;
    double tail_probability = 0;
};

/// One distribution up to a threshold and another above it, each scaled to the probability of its side.
template <IntegrableUnivariate Body, IntegrableUnivariate Tail>
class spliced {
public:
    /// Throws parameter_error unless each side has some probability, in the result and in its own distribution.
    spliced(Body body, Tail tail, const splice_point& join)
        : body_{std::move(body)},
          tail_{std::move(tail)},
          join_{join},
          body_factor_{(1 - join.tail_probability) / body_.cdf(join.threshold)},
          tail_factor_{join.tail_probability / tail_.survival(join.threshold)} {
        if (!(body_factor_ > 0 && tail_factor_ > 0 && std::isfinite(body_factor_ + tail_factor_))) {
            detail::reject("spliced", "threshold", join.threshold, "a value with some probability on each side");
        }
    }

    [[nodiscard]] const Body& body() const { return body_; }
    [[nodiscard]] const Tail& tail() const { return tail_; }
    [[nodiscard]] const splice_point& join() const { return join_; }

    [[nodiscard]] double pdf(double x) const {
        return in_tail(x) ? tail_factor_ * tail_.pdf(x) : body_factor_ * body_.pdf(x);
    }
    [[nodiscard]] double cdf(double x) const {
        return in_tail(x) ? 1 - survival_in_tail(x) : body_factor_ * body_.cdf(x);
    }

    [[nodiscard]] double survival(double x) const {
        return in_tail(x)
                   ? survival_in_tail(x)
                   : join_.tail_probability + body_factor_ * (body_.survival(x) - body_.survival(join_.threshold));
    }

    [[nodiscard]] double quantile(double p) const {
        detail::check_probability("quantile", p);
        return 1 - p < join_.tail_probability ? tail_quantile(1 - p) : body_.quantile(std::min(1.0, p / body_factor_));
    }

    [[nodiscard]] double upper_quantile(double p) const {
        detail::check_probability("quantile", p);
        if (p < join_.tail_probability) return tail_quantile(p);
        return body_.upper_quantile(
            std::min(1.0, body_.survival(join_.threshold) + (p - join_.tail_probability) / body_factor_));
    }

    [[nodiscard]] double mean() const { return upper_partial_mean(-detail::infinity); }

    [[nodiscard]] double lower_partial_mean(double x) const {
        const double in_body = body_factor_ * body_.lower_partial_mean(std::min(x, join_.threshold));
        return in_tail(x)
                   ? in_body + tail_factor_ * (tail_.lower_partial_mean(x) - tail_.lower_partial_mean(join_.threshold))
                   : in_body;
    }

    [[nodiscard]] double upper_partial_mean(double x) const {
        const double above = tail_factor_ * tail_.upper_partial_mean(std::max(x, join_.threshold));
        return in_tail(x)
                   ? above
                   : above + body_factor_ * (body_.lower_partial_mean(join_.threshold) - body_.lower_partial_mean(x));
    }

private:
    [[nodiscard]] bool in_tail(double x) const { return x > join_.threshold; }
    [[nodiscard]] double survival_in_tail(double x) const { return tail_factor_ * tail_.survival(x); }
    [[nodiscard]] double tail_quantile(double above) const {
        return tail_.upper_quantile(std::min(1.0, above / tail_factor_));
    }

    Body body_;
    Tail tail_;
    splice_point join_;
    double body_factor_;
    double tail_factor_;
};

struct pareto_tail_parameters {
    double threshold = 0;
    double scale = 0;
    double shape = 0;
};

/// The body with its excesses over the threshold replaced by generalised Pareto ones.
template <IntegrableUnivariate Body>
spliced<Body, generalised_pareto> with_pareto_tail(const Body& body, const pareto_tail_parameters& tail) {
    return {body,
            generalised_pareto{{.scale = tail.scale, .shape = tail.shape, .location = tail.threshold}},
            {tail.threshold, body.survival(tail.threshold)}};
}

struct lognormal_weibull_parameters {
    double mu = 0;
    double sigma = 0;
    double threshold = 0;
    /// Of the Weibull tail. If both are zero, they are chosen to make the distribution and its density continuous.
    double scale = 0;
    double shape = 0;
};

/// The lognormal body with a Weibull tail of North Sea practice ("LoNoWe"). Published parameters are rounded, so the
/// two miss each other slightly at the threshold: the tail is kept as given and the body scaled to meet it. Throws
/// parameter_error if they miss by more than 0.02 in probability.
inline spliced<lognormal, weibull> lognormal_weibull(lognormal_weibull_parameters parameters) {
    const lognormal body{{.mu = parameters.mu, .sigma = parameters.sigma}};
    const double threshold = parameters.threshold;
    const double above = body.survival(threshold);
    if (!(above > 0 && above < 1))
        detail::reject("lognormal_weibull", "threshold", threshold, "a value with some probability on each side");
    if (parameters.scale == 0 && parameters.shape == 0) {
        // A Weibull has H = -ln P(X > x) = (x / scale)^shape and f(x) / P(X > x) = shape H / x. Match both to the body.
        parameters.shape = threshold * body.pdf(threshold) / above / -std::log(above);
        parameters.scale = threshold / std::pow(-std::log(above), 1 / parameters.shape);
    }
    const weibull tail{{.scale = parameters.scale, .shape = parameters.shape}};
    // It is meant to pass rounded parameters, and to catch a body and a tail that do not belong together.
    constexpr double largest_mismatch = 0.02;
    if (std::abs(tail.survival(threshold) - above) > largest_mismatch) {
        throw parameter_error{
            "lognormal_weibull", "threshold", threshold,
            detail::text("where body and tail meet; they put ", above, " and ", tail.survival(threshold), " above it")};
    }
    return {body, tail, {threshold, tail.survival(threshold)}};
}

}  // namespace buffered_contours
