#include <boost/math/distributions/exponential.hpp>

#include "support.hpp"

namespace compatibility {
namespace {

template <bc::IntegrableUnivariate U>
void check_median(const U& variable, double median) {
    CHECK(near(variable.quantile(0.5), median));
    CHECK(near(variable.upper_quantile(0.5), median));
    CHECK(near(variable.cdf(median), 0.5));
    CHECK(near(variable.survival(median), 0.5));
    CHECK(variable.pdf(median) > 0);
    CHECK(near(variable.lower_partial_mean(median) + variable.upper_partial_mean(median), variable.mean()));
    CHECK(near(bc::from_normal(variable, 0), median));
    CHECK(std::abs(bc::to_normal(variable, median)) < 1e-8);
}

template <bc::Distribution D>
void check_draws_two(const D& distribution) {
    bc::random_stream random{bc::default_seed, 0};
    const bc::point_of<D> drawn = distribution.draw(random);
    CHECK(drawn.size() == 2);
    CHECK(bc::dimension(distribution) == 2);
}

static_assert(BUFFERED_CONTOURS_VERSION >= 100 && !bc::version.empty());
static_assert(bc::Univariate<bc::weibull> && bc::Vector<bc::vector<2>> && bc::Conditional<bc::normal, 1>);
static_assert(bc::HierarchicalDistribution<bc::models::height_and_period> &&
              bc::dimension_of<bc::models::height_and_period> == 2);
static_assert(bc::RosenblattDistribution<normal_vector> && bc::ProjectableDistribution<normal_vector> &&
              bc::MappedFromNormal<normal_vector> && bc::RosenblattMixture<normal_vector>);
static_assert(bc::LatentNormalDistribution<bc::multivariate_student_t<2>> &&
              bc::MixtureDistribution<bc::dynamic_mixture<normal_vector>>);
static_assert(bc::BoostDistribution<boost::math::exponential>);

TEST_CASE("each family has its named parameters and its median") {
    const double ln2 = std::log(2);
    const bc::weibull exponential{bc::weibull_parameters{.scale = 2, .shape = 1, .location = 1}};
    check_median(exponential, 1 + 2 * ln2);
    CHECK(exponential.parameters().scale == 2);
    check_median(bc::normal{bc::normal_parameters{.mean = 3, .sd = 2}}, 3);
    check_median(bc::lognormal{bc::lognormal_parameters{.mu = ln2, .sigma = 0.5}}, 2);
    check_median(bc::lognormal::from_moments(bc::lognormal_moments{.mean = 4, .sd = 3}), 3.2);
    check_median(bc::split_lognormal{bc::split_lognormal_parameters{.mu = ln2, .lower_sigma = 0.1, .upper_sigma = 0.2}},
                 2);
    check_median(bc::exponentiated_weibull{bc::exponentiated_weibull_parameters{.scale = 1, .shape = 1, .exponent = 1}},
                 ln2);
    check_median(bc::exponentiated_weibull::from_median(
                     bc::exponentiated_weibull_median{.median = 3, .shape = 2, .exponent = 5}),
                 3);
    check_median(bc::generalised_gamma{bc::generalised_gamma_parameters{.scale = 1, .shape = 1, .power = 2}},
                 std::sqrt(ln2));
    check_median(bc::gumbel{bc::gumbel_parameters{.scale = 1, .location = 2}}, 2 - std::log(ln2));
    check_median(
        bc::generalised_extreme_value{bc::generalised_extreme_value_parameters{.scale = 1, .shape = -1, .location = 1}},
        2 - ln2);
    check_median(bc::generalised_pareto{bc::generalised_pareto_parameters{.scale = 1, .shape = 0, .location = 0}}, ln2);
    check_median(bc::uniform{bc::uniform_parameters{.lower = 1, .upper = 3}}, 2);
    check_median(bc::student_t{bc::student_t_parameters{.degrees_of_freedom = 5, .scale = 1, .location = 4}}, 4);
    check_median(bc::boost_univariate{boost::math::exponential{1}}, ln2);
    check_median(bc::one_of<bc::weibull, bc::normal>{exponential}, 1 + 2 * ln2);
    check_median(
        bc::with_pareto_tail(exponential, bc::pareto_tail_parameters{.threshold = 6, .scale = 1, .shape = 0.1}),
        1 + 2 * ln2);
    check_median(bc::lognormal_weibull(
                     bc::lognormal_weibull_parameters{.mu = ln2, .sigma = 0.5, .threshold = 4, .scale = 0, .shape = 0}),
                 2);
    const bc::spliced joined{exponential, exponential, bc::splice_point{.threshold = 3, .tail_probability = 0.5}};
    CHECK(near(joined.quantile(0.5), joined.join().threshold));
    CHECK(joined.body().mean() == joined.tail().mean());
}

TEST_CASE("each joint model can be made and drawn from") {
    const bc::normal unit{{.mean = 0, .sd = 1}};
    const Eigen::Matrix2d identity = Eigen::Matrix2d::Identity();
    const bc::hierarchical chain{unit, [](double x) { return bc::normal{{.mean = x, .sd = 1}}; }};
    CHECK(chain.named({"a", "b"}).from_normal({1, 2}) == bc::vector<2>{1, 3});
    check_draws_two(bc::dynamic_hierarchical<bc::normal>{
        {{.name = "a", .conditional = [=](std::span<const double>) { return unit; }},
         {.name = "b", .conditional = [=](std::span<const double>) { return unit; }}}});
    check_draws_two(bc::gaussian_copula{identity, unit, unit});
    check_draws_two(bc::dynamic_gaussian_copula<bc::normal>{identity, {unit, unit}});
    check_draws_two(bc::multivariate_student_t<2>{{0, 0}, identity, 5});
    check_draws_two(
        bc::mixture{bc::weighted{0.5, chain}, bc::weighted{0.5, bc::multivariate_normal<2>{{0, 0}, identity}}});
    check_draws_two(bc::dynamic_mixture<normal_vector>{{{.weight = 1, .distribution = standard()}}});
    check_draws_two(bc::models::north_west_australia_swell());
    const bc::models::lognormal_period period{.a1 = 0, .a2 = 1, .a3 = 1, .b1 = 1, .b2 = 0, .b3 = 0};
    CHECK(period(2).parameters().mu == 2);
    const bc::stored_sample<2> sample{bc::point_set<2>{{0, 2}, {1, 5}}};
    CHECK(bc::mean(sample) == bc::vector<2>{1, 3});
    CHECK(sample.covariance() == bc::square_matrix<2>{{1, 2}, {2, 4}});
    CHECK(sample.size() == sample.points().cols());
}

TEST_CASE("return periods, normal scores, random numbers and errors") {
    CHECK(bc::exceedance_probability(
              bc::return_period{.return_period_years = 1, .state_hours = bc::hours_per_year / 4}) == 0.25);
    CHECK(bc::return_period_years(bc::state_probability{.exceedance_probability = 0.5, .state_hours = 8766}) == 2);
    CHECK(near(bc::standard_normal::upper_quantile(0.01), beta));
    CHECK(near(bc::standard_normal::quantile(0.01), -beta));
    CHECK(near(bc::standard_normal::survival(beta), bc::standard_normal::cdf(-beta)));
    CHECK(near(bc::standard_normal::pdf(beta), buffered_beta / 100));
    bc::random_stream random{1, 2};
    CHECK(random.uniform() < 1);
    CHECK(std::isfinite(random.normal()));
    CHECK(bc::draw(bc::uniform{{.lower = 5, .upper = 6}}, random) > 5);
    CHECK(bc::shifted_sobol{3, random, 0}.next().size() == 3);
    CHECK_THROWS_AS(bc::weibull({.scale = 1, .shape = -1}), bc::parameter_error);
    static_assert(std::derived_from<bc::parameter_error, std::domain_error> &&
                  std::derived_from<bc::convergence_error, std::runtime_error>);
}

}  // namespace
}  // namespace compatibility
