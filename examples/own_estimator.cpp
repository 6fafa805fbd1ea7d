// A contour from a risk measure of your own: the expectile. The estimator is written twice. The first needs only
// level(). The second does its shared work once, and knows its boundary points, so it is far quicker.
#include <buffered_contours/contour.hpp>

#include <iostream>
#include <memory>

namespace bc = buffered_contours;

/// The expectile e of Y = u'V solves tau E[(Y - e)+] = (1 - tau) E[(e - Y)+]. So it is a weighted mean of Y, with the
/// weight tau above e and 1 - tau below. The same mean of V is the point at which the contour touches its half-space.
bc::vector<2> expectile_point(const bc::point_set<2>& sample, const bc::vector<2>& u, double tau) {
    bc::vector<2> point = sample.rowwise().mean();
    for (double level = -HUGE_VAL; u.dot(point) > level;) {
        level = u.dot(point);
        bc::vector<2> sum = bc::vector<2>::Zero();
        double total = 0;
        for (const auto each : sample.colwise()) {
            const double weight = u.dot(each) > level ? tau : 1 - tau;
            sum += weight * each;
            total += weight;
        }
        point = sum / total;
    }
    return point;
}

struct expectile_estimator {
    double tau = 0.99;

    [[nodiscard]] static std::string name() { return "expectile"; }
    [[nodiscard]] double exceedance_probability() const { return 1 - tau; }

    template <bc::Distribution D>
    [[nodiscard]] bc::estimate level(const D& sea, const bc::vector<2>& u) const {
        return {u.dot(expectile_point(bc::draw_sample(sea, {.samples = 4000}), u, tau))};
    }
};

class expectile_source : public bc::tail_source<2> {
public:
    expectile_source(bc::point_set<2> sample, double tau)
        : tail_source{"expectile"}, sample_{std::move(sample)}, tau_{tau} {}

private:
    std::vector<bc::tail<2>> find_tails(directions along, double /*probability*/) override {
        std::vector<bc::tail<2>> found;
        for (const bc::vector<2>& u : along) {
            const bc::vector<2> point = expectile_point(sample_, u, tau_);
            found.push_back(bc::tail_of_level({u.dot(point)}, point));
        }
        return found;
    }

    bc::point_set<2> sample_;
    double tau_;
};

struct prepared_expectile_estimator : expectile_estimator {
    template <bc::Distribution D>
    [[nodiscard]] bc::source_pointer<2> prepare(const D& sea, const bc::tail_plan& /*plan*/) const {
        return std::make_unique<expectile_source>(bc::draw_sample(sea, {.samples = 4000}), tau);
    }
};

int main() {
    // For standard normal variables the contour is a circle, whose radius is 1.717 at this tau.
    const bc::multivariate_normal<2> sea{{0, 0}, bc::square_matrix<2>::Identity()};
    const bc::contour plain{sea, expectile_estimator{}, {.directions = 8}};
    const bc::contour prepared{sea, prepared_expectile_estimator{}, {.directions = 8}};

    std::cout.precision(2);
    for (const auto* const each : std::initializer_list<const bc::convex_contour<2>*>{&plain, &prepared})
        std::cout << each->method() << ": radius " << (each->support({1, 0}) + each->support({-1, 0})) / 2 << '\n';
    return 0;
}
