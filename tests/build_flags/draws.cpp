// Compiled twice with different instructions. Each file frees what the other has allocated, and both must let the same
// Monte Carlo draws pass: those whose first number is above one half.
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/estimators/detail/sampled/pretested_draws.hpp>

namespace bc = buffered_contours;

namespace {

Eigen::VectorXd passing_draws() {
    bc::detail::rejection_pretest pretest;
    for (std::size_t strip = 0; strip < bc::detail::rejection_pretest::strip_count / 2; ++strip)
        pretest.close(strip, 0, 0);
    Eigen::VectorXd passes = Eigen::VectorXd::Zero(1000);
    for (const std::uint64_t each : pretest.passing(1, 0, 1000)) passes[static_cast<Eigen::Index>(each)] = 1;
    return passes;
}

}  // namespace

Eigen::VectorXd second_files_draws();

#ifdef SECOND_FILE
Eigen::VectorXd second_files_draws() { return passing_draws(); }
#else
int main() {
    const Eigen::VectorXd own = passing_draws();
    for (std::uint64_t k = 0; k < 1000; ++k) {
        if ((bc::random_stream{1, k}.uniform() > 0.5) != (own[static_cast<Eigen::Index>(k)] == 1)) return 1;
    }
    return own == second_files_draws() ? 0 : 1;
}
#endif
