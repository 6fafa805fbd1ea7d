// Records from memory, a vectorised g, and a band's outlines.
#include <buffered_contours/analysis.hpp>

#include <doctest/doctest.h>

namespace compatible_memory {

namespace bc = buffered_contours;

TEST_CASE("a table in memory is read as a record") {
    const std::chrono::sys_seconds start{};
    const bc::data_table table{
        .name = "site",
        .columns = {bc::data_column{.heading = "Hs (m)", .numbers = {2, 0.1F, 3}, .is_single_precision = true},
                    bc::data_column{.heading = "Tz (s)", .numbers = {6, 5, 7}},
                    bc::data_column{.heading = "sky", .words = {"grey", "blue", "grey"}}},
        .times = {start + std::chrono::hours{3}, start, std::chrono::sys_seconds::min()}};
    const bc::record found = bc::read_record(std::array{bc::source_from(table)});
    CHECK((found.points.cols() == 2 && found.points(0, 0) == 0.1 && found.state_hours == 3));
    CHECK(bc::read_record(bc::text_from(table)).points == found.points);
}

TEST_CASE("a dataset is read by the CF conventions") {
    const auto variable = [](int id, const char* name, const char* units) {
        return bc::dataset_variable{.id = id,
                                    .name = name,
                                    .type = bc::stored_type::int16,
                                    .dimensions = {0},
                                    .attributes = {{"units", bc::dataset_attribute{.words = units}}},
                                    .chunk_lengths = {3}};
    };
    bc::dataset arrays{
        .name = "site",
        .dimensions = {{0, bc::dataset_dimension{.name = "time", .size = 3}}},
        .variables = {variable(0, "time", "hours since 2000-01-01"), variable(1, "Hs", "m"), variable(2, "Tp", "s")},
        .block = [](const bc::dataset_variable&, std::span<const std::size_t> start,
                    std::span<const std::size_t> count) {
            std::vector<double> values(count[0]);
            std::iota(values.begin(), values.end(), static_cast<double>(start[0] + 1));
            return values;
        }};
    arrays.variables[1].attributes["scale_factor"] = {.type = bc::stored_type::float64, .numbers = {0.5}};
    CHECK((arrays.variables[1].is_numeric() && arrays.variables[1].has(0) &&
           arrays.variables[1].attribute("units").words == "m"));
    const bc::record found = bc::read_record(std::array{bc::source_from(arrays)});
    CHECK((found.points(0, 2) == 1.5 && found.points(1, 2) == 3 && found.state_hours == 1));
}

TEST_CASE("a normal vector's peak state is on its line of regression") {
    const bc::multivariate_normal<2> sea{{0, 0}, bc::square_matrix<2>{{1, 0.5}, {0.5, 1}}};
    const Eigen::VectorXd peak = bc::peak_state(bc::contour{sea, bc::quantile_estimator{0.01}}, 0);
    CHECK(peak.isApprox(Eigen::Vector2d{2.3263478740, 1.1631739370}, 1e-8));
}

TEST_CASE("g may take many points at once, and a band has outlines") {
    const bc::vectorised_performance g{
        [](const Eigen::MatrixXd& v) -> Eigen::VectorXd { return v.row(0).array() - 3; }};
    CHECK((g(Eigen::Vector2d{4, 0}) == 1 && g.values(Eigen::Matrix2d::Identity())[0] == -2));
    const bc::confidence_band band{
        .directions = {Eigen::Vector2d{1, 0}, Eigen::Vector2d{0, 1}, Eigen::Vector2d{-1, 0}, Eigen::Vector2d{0, -1}},
        .lower = {1, 1, 1, 1},
        .upper = {2, 2, 2, 2}};
    const auto [inner, outer] = band.outlines(0, 1);
    CHECK((inner.size() == 4 && outer.at(0).cwiseAbs().isApprox(Eigen::Vector2d{2, 2})));
}

}  // namespace compatible_memory
