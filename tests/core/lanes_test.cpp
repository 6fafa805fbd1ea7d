#include <buffered_contours/detail/lanes.hpp>
#include <buffered_contours/distributions/detail/lane_tails.hpp>
#include <buffered_contours/estimators/detail/sampled/pretested_draws.hpp>

#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <boost/math/quadrature/exp_sinh.hpp>

#include "../support/models.hpp"

namespace lanes_test {

using namespace testing;
using bc::detail::lanes;

/// Boost works in long double. `partial_mean` takes the cut and whether the tail is the upper one.
template <class Ours, class Theirs, class PartialMean>
void check_tails(const Ours& ours, const Theirs& theirs, const PartialMean& partial_mean) {
    const bc::detail::lane_form form = bc::detail::lane_form_of(ours);
    const bc::detail::lane_distributions all{lanes::Constant(form.location), lanes::Constant(1 / form.scale),
                                             lanes::Constant(form.scale), lanes::Constant(form.shape),
                                             lanes::Constant(mean(theirs))};
    for (const double reach : {2.9, 8.0, 20.0}) {
        const lanes cuts =
            lanes::LinSpaced(-reach, reach).unaryExpr([&](double z) { return bc::from_normal(ours, z); });
        for (const bool upper : {true, false}) {
            const bc::detail::lane_tails found = form.tails(all, cuts, {upper, true, false});
            const bc::detail::lane_tails rough = form.tails(all, cuts, {upper, true, true});
            for (Eigen::Index k = 0; k < cuts.size(); ++k) {
                CHECK_RELATIVE(found.probability[k], upper ? cdf(complement(theirs, cuts[k])) : cdf(theirs, cuts[k]),
                               1e-12);
                CHECK_RELATIVE(found.density[k], pdf(theirs, cuts[k]), 1e-12);
                CHECK_RELATIVE(found.partial_mean[k], partial_mean(cuts[k], upper), 1e-12);
                CHECK_RELATIVE(rough.partial_mean[k], partial_mean(cuts[k], upper), 1e-5);
            }
        }
    }
}

TEST_SUITE("core") {
    TEST_CASE("the vector Mills ratio is Boost's to 1e-14, out to where the tail underflows") {
        const boost::math::normal_distribution<long double> standard;
        for (int start = 0; start < 40; ++start) {
            const lanes scores = lanes::LinSpaced(start, start + 1);
            const lanes found = bc::detail::mills_ratio(scores);
            for (Eigen::Index k = 0; k < scores.size(); ++k)
                CHECK_RELATIVE(found[k],
                               static_cast<double>(cdf(complement(standard, scores[k])) / pdf(standard, scores[k])),
                               1e-14);
        }
    }

    TEST_CASE("the vector tails are Boost's to 1e-12 on both sides, out to twenty normal scores") {
        const boost::math::normal standard;
        check_tails(bc::normal{{0, 3}}, boost::math::normal{0, 3},
                    [&](double x, bool upper) { return (upper ? 3 : -3) * pdf(standard, x / 3); });
        for (const double sigma : {0.1, 2.9}) {
            check_tails(bc::lognormal{{2, sigma}}, boost::math::lognormal{2, sigma}, [&](double x, bool upper) {
                return std::exp(2 + sigma * sigma / 2) *
                       normal_above((upper ? 1 : -1) * ((std::log(x) - 2) / sigma - sigma));
            });
        }
        for (const double shape : {0.7, 1.5, 11.0}) {
            check_tails(bc::weibull{{3, shape}}, boost::math::weibull{shape, 3}, [&](double x, bool upper) {
                const double hazard = std::pow(x / 3, shape);
                return 3 * (upper ? boost::math::tgamma(1 + 1 / shape, hazard)
                                  : boost::math::tgamma_lower(1 + 1 / shape, hazard));
            });
        }
    }

    TEST_CASE("the vector tails of a split lognormal are those of the lognormal on each side") {
        const auto half_mean = [](double sigma, double from) {
            return std::exp(2 + sigma * sigma / 2) * normal_above(from - sigma);
        };
        const double whole = half_mean(-0.1, 0) + half_mean(0.3, 0);
        const bc::detail::lane_distributions all{lanes::Constant(2), lanes::Constant(10), lanes::Constant(0.1),
                                                 lanes::Constant(0.3), lanes::Constant(whole)};
        const bc::split_lognormal ours{{2, 0.1, 0.3}};
        const lanes scores = lanes::LinSpaced(-6, 5.5).unaryExpr([](double z) { return z == 0.5 ? 0.1 : z; });
        const lanes cuts = scores.unaryExpr([&](double z) { return ours.from_normal(z); });
        for (const bool upper : {true, false}) {
            const bc::detail::lane_tails found = bc::detail::lane_form_of(ours).tails(all, cuts, {upper, true, false});
            for (Eigen::Index k = 0; k < cuts.size(); ++k) {
                const double outer = half_mean(scores[k] > 0 ? 0.3 : -0.1, std::abs(scores[k]));
                CHECK_RELATIVE(found.probability[k], normal_above(upper ? scores[k] : -scores[k]), 1e-12);
                CHECK_RELATIVE(found.partial_mean[k], upper == (scores[k] > 0) ? outer : whole - outer, 1e-12);
                if (scores[k] != 0)
                    CHECK_RELATIVE(found.density[k], pdf(boost::math::lognormal{2, scores[k] > 0 ? 0.3 : 0.1}, cuts[k]),
                                   1e-12);
            }
        }
    }

    TEST_CASE("the vector tails of an exponentiated Weibull are those of a direct integral to 1e-10") {
        for (const double shape : {0.3, 1.0, 2.5, 12.0}) {
            for (const double exponent : {0.2, 1.0, 5.0, 2000.0}) {
                CAPTURE(shape);
                CAPTURE(exponent);
                const bc::exponentiated_weibull ours{{3, shape, exponent}};
                // Over the logarithm of the tail's probability, in which the quantile is explicit.
                const auto outer_mean = [&](double z) {
                    const long double tail = normal_above(std::abs(z));
                    return static_cast<double>(boost::math::quadrature::exp_sinh<long double>{}.integrate(
                        [&](long double s) {
                            const long double p = tail * std::exp(-std::min(s, 600.0L));
                            const long double log_base = (z > 0 ? std::log1p(-p) : std::log(p)) / exponent;
                            const long double hazard =
                                log_base < -1 ? -std::log1p(-std::exp(log_base)) : -std::log(-std::expm1(log_base));
                            return s > 600 ? 0 : 3 * std::pow(hazard, 1.0L / shape) * p;
                        },
                        1e-13L));
                };
                const double whole = outer_mean(1e-20) + outer_mean(-1e-20);
                const lanes scores = lanes::LinSpaced(-6, 9);
                const lanes cuts = scores.unaryExpr([&](double z) { return bc::from_normal(ours, z); });
                const bc::detail::lane_form form = bc::detail::lane_form_of(ours);
                bc::detail::lane_distributions all{lanes::Constant(exponent), lanes::Constant(1.0 / 3),
                                                   lanes::Constant(3), lanes::Constant(shape), lanes::Zero()};
                form.tabulate(all, lanes::Constant(cuts[0]), lanes::Constant(bc::from_normal(ours, 11)));
                for (const bool upper : {true, false}) {
                    const bc::detail::lane_tails found = form.tails(all, cuts, {upper, true, false});
                    for (Eigen::Index k = 0; k < cuts.size(); ++k) {
                        CHECK_RELATIVE(found.probability[k], normal_above(upper ? scores[k] : -scores[k]), 1e-10);
                        CHECK_RELATIVE(found.density[k], ours.pdf(cuts[k]), 1e-10);
                        const double outer = outer_mean(scores[k]);
                        const double expected = upper == (scores[k] > 0) ? outer : whole - outer;
                        CHECK_NEAR(found.partial_mean[k], expected,
                                   1e-10 * std::max(expected, whole * found.probability[k]));
                    }
                }
            }
        }
    }

    TEST_CASE("a model maps a point in each lane as it maps one alone") {
        const any_model model = waves_and_wind();
        std::array<lanes, 3> points{lanes::LinSpaced(-9, 7), lanes::LinSpaced(4, -4), lanes::LinSpaced(-30, 30)};
        const std::array<lanes, 3> scores = points;
        model.map_lanes(points);
        for (Eigen::Index k = 0; k < bc::detail::lane_count; ++k) {
            const Eigen::VectorXd alone = model.from_normal(Eigen::Vector3d{scores[0][k], scores[1][k], scores[2][k]});
            for (std::size_t j = 0; j < 3; ++j)
                CHECK_RELATIVE(points.at(j)[k], alone[static_cast<Eigen::Index>(j)], 1e-12);
        }
    }

    TEST_CASE("the vector Philox gives the leading bits of each stream, across a carry in the index") {
        constexpr std::uint64_t seed = 0xFEDCBA9876543210;
        constexpr std::uint64_t first = 0xFFFFFFC1;
        bc::detail::philox_lanes lanes{seed, first};
        bc::detail::leading_words words;
        for (std::size_t k = 0; k < 256; ++k) {
            const std::size_t lane = k % bc::detail::leading_words::size;
            if (lane == 0) lanes.write_next(words);
            bc::random_stream random{seed, first + k};
            CHECK(words.first(lane) == random() >> 32U);
            CHECK(words.second(lane) == random() >> 32U);
        }
    }

    TEST_CASE("a screen passes the draws outside its closed ranges, whatever their count") {
        bc::detail::rejection_pretest pretest;
        for (std::size_t strip = 0; strip < bc::detail::rejection_pretest::strip_count / 2; ++strip)
            pretest.close(strip, 0.1, 0.2);
        constexpr std::uint64_t first = 77;
        for (const std::size_t count : {0U, 1U, 7U, 8U, 9U, 1003U}) {
            std::vector<std::uint64_t> expected;
            for (std::uint64_t index = first; index < first + count; ++index) {
                bc::random_stream random{5, index};
                const double across = random.uniform();
                const double up = random.uniform();
                if (across > 0.5 || up < 0.1 || up > 0.8) expected.push_back(index);
            }
            CHECK(pretest.passing(5, first, count) == expected);
        }
    }
}

}  // namespace lanes_test
