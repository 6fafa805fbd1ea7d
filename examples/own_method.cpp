// Your own way to find tails: fit a normal distribution to a small sample, and use its closed forms. A method goes
// wherever the library's own do, and gives the classical and the buffered contour alike.
#include <buffered_contours/contour.hpp>

#include <iostream>
#include <memory>

namespace bc = buffered_contours;

/// For a normal V with mean m and covariance S, let s^2 = u'S u and Phi(-beta) = Pe. Then
///     E[V | u'V = C(u)] = m + beta S u / s,   E[V | u'V > C(u)] = m + phi(beta) / Pe S u / s.
class normal_tails : public bc::tail_source<2> {
public:
    explicit normal_tails(const bc::point_set<2>& sample) : tail_source{"normal-fit"}, mean_{sample.rowwise().mean()} {
        const bc::point_set<2> centred = sample.colwise() - mean_;
        covariance_ = centred.lazyProduct(centred.transpose()) / static_cast<double>(sample.cols() - 1);
    }

private:
    std::vector<bc::tail<2>> find_tails(directions along, double probability) override {
        const double beta = bc::standard_normal::upper_quantile(probability);
        std::vector<bc::tail<2>> found;
        for (const bc::vector<2>& u : along) {
            const bc::vector<2> step = covariance_ * u / std::sqrt(u.dot(covariance_ * u));
            const bc::vector<2> touching = mean_ + beta * step;
            const bc::vector<2> beyond = mean_ + bc::standard_normal::pdf(beta) / probability * step;
            found.push_back({.quantile = {u.dot(touching)},
                             .superquantile = {u.dot(beyond)},
                             .boundary_point = touching,
                             .mean = beyond});
        }
        return found;
    }

    bc::vector<2> mean_;
    bc::square_matrix<2> covariance_;
};

struct normal_fit {
    std::size_t samples = 100'000;

    /// Called once, with every probability that will be asked for, and with the caller's threads.
    template <bc::Distribution D>
    [[nodiscard]] bc::source_pointer<2> prepare(const D& sea, const bc::tail_plan& plan) const {
        auto source = std::make_unique<normal_tails>(bc::draw_sample(sea, {.samples = samples}));
        for (const double each : plan.probabilities)
            source->warn(each, {"normal-assumed", bc::severity::warning, "the tails are taken to be normal"});
        return source;
    }
};

int main() {
    // The exact highest values of the first variable are 3.09 and 3.37.
    const bc::multivariate_normal<2> sea{{0, 0}, bc::square_matrix<2>{{1, 0.5}, {0.5, 2}}};
    std::cout.precision(2);
    for (const auto& each : bc::contours(sea, {.exceedance_probabilities = {1e-3}}, normal_fit{}))
        std::cout << each.method() << ", " << name(each.kind()) << ": " << each.support({1, 0}) << '\n';

    const bc::contour classical{sea, bc::quantile_estimator{1e-3, normal_fit{}}};
    for (const std::string& warning : classical.warnings()) std::cout << warning << '\n';
    return 0;
}
