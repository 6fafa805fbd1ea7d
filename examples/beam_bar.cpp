// Designs for a buffered failure probability with NLopt: the beam-bar system of Byun, de Oliveira and Royset.

#include <buffered_contours/reliability.hpp>

#include <nlopt.hpp>

#include <iomanip>
#include <iostream>

namespace bc = buffered_contours;

namespace beam_bar {
namespace {

/// The design is the bar's mean strength and the beam's mean moment capacity. The point is how far each is from its
/// mean, and the load.
double performance(const Eigen::VectorXd& design, const bc::vector<3>& point) {
    constexpr double length = 5;
    const double strength = design[0] + point[0];
    const double moment = design[1] + point[1];
    const double load = point[2];
    const double bar_breaks = 5 * load / 16 - strength;
    const double beam_yields = 3 * length * load / 8 - moment;
    return std::max({std::min(bar_breaks, length * load - moment), std::min(beam_yields, length * load / 3 - moment),
                     std::min(beam_yields, length * load - moment - 2 * length * strength)});
}

constexpr std::array unit_costs{1.0, 2.0};

double cost(unsigned /*size*/, const double* design, double* gradient, void* /*data*/) {
    if (gradient != nullptr) std::ranges::copy(unit_costs, gradient);
    return std::inner_product(unit_costs.begin(), unit_costs.end(), design, 0.0);
}

}  // namespace
}  // namespace beam_bar

int main() {
    constexpr double allowed = 1e-3;
    const bc::multivariate_normal<3> scatter{{0, 0, 150}, bc::vector<3>{20, 300, 30}.cwiseAbs2().asDiagonal()};
    std::vector<double> design{100, 1400};
    double least_cost = 0;
    bc::constraint_value at_optimum;

    // A sample of the tail serves designs near its own, so it is drawn again at each optimum.
    for (int round = 0; round < 3; ++round) {
        const bc::vector<2> start{design.data()};
        const auto at_start = [&](const bc::vector<3>& point) { return beam_bar::performance(start, point); };
        bc::buffered_constraint<3> constraint{bc::tail_sample(scatter, at_start, allowed, {.target_error = 0.01}),
                                              beam_bar::performance, allowed};

        nlopt::opt optimiser{nlopt::LD_SLSQP, 2};
        optimiser.set_lower_bounds({50, 500});
        optimiser.set_upper_bounds({150, 1500});
        optimiser.set_min_objective(beam_bar::cost, nullptr);
        optimiser.add_inequality_constraint(bc::buffered_constraint<3>::callback, &constraint, 1e-2);
        optimiser.set_xtol_rel(1e-4);
        optimiser.optimize(design, least_cost);
        at_optimum = constraint(bc::vector<2>{design.data()});
    }

    // The beam's capacity is not at a bound, so its cost balances its effect on the constraint.
    const double multiplier = -beam_bar::unit_costs[1] / at_optimum.gradient[1];
    std::cout << std::setprecision(4) << "design: (" << design[0] << ", " << design[1] << "), cost " << least_cost
              << '\n'
              << std::setprecision(3) << "Lagrange multiplier: " << multiplier << " for each unit of margin in g\n"
              << "a tenth less probability costs about " << 0.1 * multiplier * (at_optimum.value - at_optimum.quantile)
              << '\n';
    return 0;
}
