#include "support.hpp"

namespace compatibility {
namespace {

using convex = bc::convex_contour<Eigen::Dynamic>;

struct own_sampler {
    [[nodiscard]] static std::size_t size(double /*probability*/) { return 20'000; }
    [[nodiscard]] static bc::sample_block<Eigen::Dynamic> block(const normal_vector& model,
                                                                const bc::block_request& request) {
        const bc::block_request same{
            .first = request.first, .count = request.count, .exceedance_probability = request.exceedance_probability};
        return {.points = bc::monte_carlo{}.block(model, same).points,
                .weights = {},
                .coverage = 1,
                .invalid_weight = 0,
                .invalid_reason = ""};
    }
};

struct own_estimator {
    [[nodiscard]] static bc::estimate level(const normal_vector& /*model*/, const point& /*direction*/) {
        return {.value = 2, .error = 0};
    }
    [[nodiscard]] static double exceedance_probability() { return 0.01; }
};

static_assert(bc::Sampler<own_sampler, normal_vector> && bc::Method<own_sampler, normal_vector> &&
              bc::Estimator<own_estimator, normal_vector>);
static_assert(bc::Intersector<bc::planar_intersector, 2> && bc::Contour<convex> &&
              std::same_as<bc::vertex_of<convex>, point>);

template <class Method>
double level_by(const Method& method) {
    return bc::tails(standard(), {at(1, 0)}, 0.01, method, bc::execution_options{.executor = bc::thread_executor(2)})
        .front()
        .quantile.value;
}

TEST_CASE("the wind sea has its reference levels") {
    const auto sea = bc::models::north_west_australia_wind_sea();
    const double pe = bc::exceedance_probability({.return_period_years = 25, .state_hours = 1});
    const bc::contour classical{sea, bc::quantile_estimator{pe}, {.directions = 8}};
    const bc::contour buffered{
        sea, bc::superquantile_estimator{pe, bc::quadrature{.tolerance = 1e-9}}, {.directions = 8}};
    CHECK(near(classical.support({1, 0}), 11.2553524918));
    CHECK(near(buffered.support({0, 1}), 13.8636425897));
    CHECK(buffered.encloses(classical));
}

TEST_CASE("every method finds a normal variable's level") {
    CHECK(near(level_by(bc::closed_form{}), beta));
    CHECK(near(level_by(bc::automatic{.samples = 0, .seed = 2}), beta));
    CHECK(near(level_by(bc::importance_sampling{.samples = 8192, .seed = 2}), beta, 0.01));
    CHECK(near(level_by(bc::sphere_sampler{.radius = 2, .samples = 8192, .seed = 2}), beta, 0.01));
    CHECK(near(level_by(bc::monte_carlo{.samples = 20'000, .seed = 2}), beta, 0.05));
    CHECK(near(level_by(own_sampler{}), beta, 0.05));
    const bc::stored_sample<Eigen::Dynamic> sample{
        bc::draw_sample(standard(), {.samples = 20'000}, {.executor = bc::executor{}})};
    CHECK(near(bc::tails(sample, {at(1, 0)}, 0.01, bc::empirical{}).front().quantile.value, beta, 0.05));
    Eigen::Index drawn = 0;
    bc::draw_blocks(standard(), {.samples = 10},
                    [&](const Eigen::MatrixXd& block) { return (drawn += block.cols()) > 0; });
    CHECK(drawn == 10);

    const bc::tail<Eigen::Dynamic> tail = bc::tails(standard(), {at(2, 0)}, 0.01).front();
    CHECK(near(tail.superquantile.value, buffered_beta));
    CHECK(near(tail.boundary_point[0], beta));
    CHECK(near(tail.mean[0], buffered_beta));
    CHECK((tail.probability_error < 1e-9 && tail.quantile.error < 1e-9 && tail.warnings.empty()));
    const bc::quantile_estimator estimator{0.01, bc::closed_form{}};
    CHECK(near(estimator.level(standard(), at(0, 1)).value, beta));
    CHECK(estimator.exceedance_probability() == 0.01);
}

TEST_CASE("four directions give a square, which has every member") {
    const std::vector<convex> all = bc::contours(
        standard(),
        bc::contour_request{
            .exceedance_probabilities = {0.01},
            .kinds = {bc::contour_kind::classical, bc::contour_kind::buffered, bc::contour_kind::valid}},
        bc::automatic{},
        bc::contour_options{
            .directions = 4, .tolerance = 1e-3, .max_directions = 0, .given_directions = {}, .executor = {}},
        bc::half_space_intersector{.max_vertices = 100});
    const convex& square = all.at(0);
    CHECK((square.kind() == bc::contour_kind::classical && name(square.kind()) == "classical" &&
           square.method() == "closed-form"));
    CHECK((square.exceedance_probability() == 0.01 && square.dimension() == 2 && square.proper() &&
           square.warnings().empty()));
    const std::optional<bc::shortfall<Eigen::Dynamic>>& worst = square.worst_direction();
    CHECK((!worst && !square.mesh_error()));
    for (const std::size_t size : {square.directions().size(), square.levels().size(), square.level_errors().size(),
                                   square.boundary_points().size(), square.vertices().size(),
                                   square.half_spaces().size(), square.facets().size()})
        CHECK(size == 4);
    CHECK((near(square.area(), 4 * beta * beta) && square.volume() == square.shape().volume()));
    CHECK((square.contains(at(2, 2)) && near(square.support_point(at(1, 1))[1], beta)));
    const bc::contour_data<Eigen::Dynamic>& data = square.data();
    CHECK(convex{data, bc::planar_intersector{}.intersect(data.half_spaces())}.vertices() == square.vertices());

    CHECK(bc::a_factor(all[1], 2).kind() == bc::contour_kind::a_factor);
    CHECK(bc::inflate(all[1], 2, standard()).kind() == bc::contour_kind::inflated);
    CHECK(near(bc::inflate(all[1], 2, at(1, 0)).support(at(1, 0)), 2 * buffered_beta - 1));
    const bc::contour own{standard(), own_estimator{}, {.directions = 4}, bc::planar_intersector{}};
    CHECK((own.kind() == bc::contour_kind::custom && near(own.area(), 16)));
}

TEST_CASE("a cube has squares for its sections") {
    const convex cube = bc::contours(standard(3), {{0.01}}, bc::automatic{}, {.directions = 6}).front();
    const bc::fixed_variable fixed{.variable = 2, .value = 1};
    CHECK(near(bc::project(cube, {0, 2}).area(), 4 * beta * beta));
    CHECK(near(bc::slice(cube, {fixed}).area(), 4 * beta * beta));
    CHECK(near(bc::reorder(cube, {2, 0, 1}).volume(), 8 * beta * beta * beta));
    const std::vector<bc::polygon> outlines = bc::projected_outlines(cube, 0, 1);
    CHECK(outlines.at(0).size() == 4);
    CHECK(bc::sliced_outlines(cube, fixed).at(0).size() == 4);
    const std::vector<bc::variable_label> variables{{"a", ""}, {"b", ""}, {"c", ""}};
    std::ostringstream out;
    bc::write_ply(out, variables, std::vector{cube});
    CHECK(out.str().starts_with("ply"));
    bc::write_svg(out, variables, std::vector{cube}, bc::slice_family{.variable = 2, .values = {0, 1}}, {});
    CHECK(out.str().find("<svg") != std::string::npos);
}

TEST_CASE("the geometry serves alone") {
    const bc::whitening<2> frame{Eigen::Matrix2d::Identity()};
    CHECK(frame.unwhiten(frame.whiten(frame.shortest_step({1, 0}))) == bc::vector<2>{1, 0});
    std::vector<bc::half_space<2>> sides;
    for (const bc::vector<2>& each : bc::spread_directions(4, frame)) sides.push_back({.normal = each, .offset = 1});
    const bc::polytope<2> square = bc::half_space_intersector{}.intersect(sides);
    CHECK((square.status() == bc::extent::bounded && square.has_vertices() && square.contains({1, 1}) &&
           sides[0].contains({0, 9})));
    const bc::facet& side = square.facets().at(0);
    CHECK((side.source < 4 && side.vertices.size() == 2));
    const bc::polytope<2> copy{bc::polytope_boundary<2>{.vertices = square.vertices(),
                                                        .half_spaces = square.half_spaces(),
                                                        .facets = square.facets(),
                                                        .volume = square.volume()}};
    CHECK(copy.support({1, 1}) == 2);
    CHECK(bc::polytope<2>{sides, bc::extent::empty}.volume() == 0);
    CHECK(bc::planar_intersector{}.intersect(std::vector{sides[0]}).status() == bc::extent::unbounded);
}

TEST_CASE("the other kinds are circles for a standard normal vector") {
    const bc::region_options options{.directions = 36, .tolerance = 1e-3, .seed = 1, .executor = {}};
    const bc::region_contour<Eigen::Dynamic> circle = bc::iform(standard(), 0.01, options);
    CHECK((circle.kind() == bc::contour_kind::iform && circle.method() == "rosenblatt" && circle.warnings().empty()));
    CHECK((circle.pieces().at(0).size() == 36 && circle.vertices().size() == 36 && circle.contains(at(0, 2))));
    CHECK(near(circle.area(), 18 * std::sin(std::numbers::pi / 18) * beta * beta));
    const std::vector<bc::any_contour<Eigen::Dynamic>> all{
        bc::reorder(circle, {1, 0}), bc::buffered_iform(standard(), 0.01), bc::isorm(standard(), 0.01)};
    CHECK((all[0].convex() == nullptr && all[0].region()->exceedance_probability() == 0.01));
    CHECK((all[1].kind() == bc::contour_kind::buffered_iform && near(all[1].support(at(1, 0)), buffered_beta)));
    CHECK((all[2].kind() == bc::contour_kind::isorm &&
           near(all[2].support_point(at(1, 0))[0], std::sqrt(2 * std::log(100)))));
    // It is slow without optimisation, so only its refusal is run here. The stored commands run the rest.
    CHECK_THROWS_AS(bc::highest_density(standard(), 0.9, options), std::domain_error);
    CHECK(name(bc::contour_kind::highest_density) == "highest-density");
}

}  // namespace
}  // namespace compatibility
