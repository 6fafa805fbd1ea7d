#include <buffered_contours/analysis.hpp>

#include "../support/checks.hpp"

namespace memory_test {

namespace bc = buffered_contours;

TEST_CASE("a vectorised g gives the same bits as the plain one, on any number of threads") {
    // The second variable is undefined far out, and g is then never asked.
    const bc::hierarchical sea{bc::normal{{.mean = 0, .sd = 1}},
                               [](double x) { return bc::normal{{.mean = 0, .sd = 1 + x / 7}}; }};
    const bc::joint_model model{sea};
    const auto plain = bc::reliability(model, [](const Eigen::VectorXd& v) { return v[0] + v[1] - 6; });
    const bc::vectorised_performance blocks{
        [](const Eigen::MatrixXd& v) -> Eigen::VectorXd { return (v.row(0) + v.row(1)).array() - 6; }};
    for (const unsigned threads : {1U, 2U}) {
        const auto found = bc::reliability(model, blocks, {.executor = bc::thread_executor(threads)});
        CHECK(found.evaluations == plain.evaluations);
        CHECK(found.buffered_failure_probability.value == plain.buffered_failure_probability.value);
    }
    const bc::vectorised_performance wrong{[](const Eigen::MatrixXd&) { return Eigen::VectorXd::Zero(1).eval(); }};
    CHECK_THROWS_AS(bc::reliability(model, wrong), std::invalid_argument);
}

TEST_CASE("a table or a dataset in memory that does not hold together is refused") {
    CHECK_THROWS_AS(bc::source_from(bc::data_table{"t", {{"Hs", {1, 2}}, {"Tz", {5}}}}), std::invalid_argument);
    CHECK_THROWS_AS(bc::source_from(bc::data_table{"t"}), std::invalid_argument);
    const bc::dataset arrays{"d",
                             {{0, {"time", 3}}},
                             {{0, "Hs", bc::stored_type::float64, {0}}, {1, "Tz", bc::stored_type::float64, {0}}},
                             [](const bc::dataset_variable&, std::span<const std::size_t>,
                                std::span<const std::size_t>) { return std::vector{1.0}; }};
    CHECK_THROWS_AS(bc::read_record(std::array{bc::source_from(arrays)}), std::invalid_argument);
}

}  // namespace memory_test
