#pragma once

#include <buffered_contours/simulator/detail/surrogate_tail.hpp>
#include <buffered_contours/simulator/runs.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// The places of the runs that have a result, in an order that does not depend on theirs, and of the others. It refers
/// to the runs.
struct sorted_runs {
    const simulator_runs* all;
    std::vector<Eigen::Index> given{};
    std::vector<Eigen::Index> empty{};

    sorted_runs(const simulator_runs& runs, Eigen::Index variables) : all{&runs} {
        const Eigen::Index count = runs.maxima.size();
        if (runs.states.cols() != count || (count > 0 && runs.states.rows() != variables) ||
            (!runs.names.empty() && std::ssize(runs.names) != count))
            throw std::invalid_argument{text("each run needs a column of ", variables,
                                             " variables and one result, but there are ", runs.states.cols(),
                                             " columns of ", runs.states.rows(), " and ", count, " results")};
        for (Eigen::Index k = 0; k < count; ++k) {
            if (!runs.states.col(k).allFinite())
                throw std::domain_error{text(name_of(k), ": the sea state must be finite")};
            (std::isfinite(runs.maxima[k]) ? given : empty).push_back(k);
        }
        std::ranges::sort(given, [&](Eigen::Index a, Eigen::Index b) {
            for (Eigen::Index d = 0; d < variables; ++d) {
                if (runs.states(d, a) != runs.states(d, b)) return runs.states(d, a) < runs.states(d, b);
            }
            return runs.maxima[a] < runs.maxima[b];
        });
    }

    [[nodiscard]] Eigen::ArrayXd maxima() const { return all->maxima(given); }
    [[nodiscard]] bool can_be_fitted() const {
        return given.size() >= fewest && maxima().minCoeff() < maxima().maxCoeff();
    }
    [[nodiscard]] Eigen::MatrixXd points(const sea_nodes& sea, const std::vector<Eigen::Index>& places) const {
        return places.empty() ? Eigen::MatrixXd(0, sea.points.cols())
                              : sea.coordinates(all->states(Eigen::all, places).transpose());
    }

    [[nodiscard]] std::string name_of(Eigen::Index k) const {
        return text(all->names.empty() ? text("run ", k + 1) : all->names[to_size(k)], " ",
                    Eigen::VectorXd{all->states.col(k)});
    }
    [[nodiscard]] std::string names_of(const std::vector<Eigen::Index>& places) const {
        std::vector<std::string> names(places.size());
        std::ranges::transform(places, names.begin(), [this](Eigen::Index k) { return name_of(k); });
        return joined(names);
    }

    static constexpr std::size_t fewest = 10;
};

/// Whether a fit can be believed. It refers to its arguments. The limits were set so that simulators which suit the
/// fit are warned of in about one campaign of ten.
class run_checks {
public:
    run_checks(const sea_nodes& sea, const sorted_runs& runs, const surrogate& fit, const surrogate_tail& tail,
               double probability)
        : sea_{&sea},
          runs_{&runs},
          fit_{&fit},
          tail_{&tail},
          probability_{probability},
          shares_{(tail.shares(probability, 0) + tail.shares(probability, 1)) / 2},
          distances_{sea.squared_distances(fit.points())} {}

    /// An empty run matters if it is among the states that bring nearly all the exceedance, or is itself likely to
    /// reach the level, or the fit cannot say what it would have given.
    [[nodiscard]] std::vector<Eigen::Index> empty_runs_that_matter() const {
        constexpr double left_out = 0.03;
        constexpr double notable_chance = 0.01;
        const Eigen::MatrixXd points = runs_->points(*sea_, runs_->empty);
        const weighted_maxima own{Eigen::ArrayXd::Ones(points.rows()),
                                  fit_->levels(points) + 2 * fit_->level().variances(points).sqrt(),
                                  fit_->spreads(points), fit_->law()};
        const Eigen::ArrayXd chances = own.exceedances(tail_->maxima().level_at(probability_));
        std::vector<Eigen::Index> found;
        for (Eigen::Index k = 0; k < points.rows(); ++k) {
            Eigen::Index nearest = 0;
            sea_->squared_distances(points.row(k)).minCoeff(&nearest);
            if (chances[k] > notable_chance || (shares_ <= shares_[nearest]).select(shares_, 0).sum() > left_out)
                found.push_back(runs_->empty[to_size(k)]);
        }
        return found;
    }

    /// Of the region inside the contour.
    [[nodiscard]] double unseen_fraction() const {
        const Eigen::ArrayXd is_inside = (sea_->radii < sea_->index).cast<double>();
        return ((distances_.sqrt() > 1.5 * widest_gap()).cast<double>() * is_inside).sum() / is_inside.sum();
    }

    [[nodiscard]] std::optional<diagnostic> coverage() const {
        const double gap = widest_gap();
        const double deciding = ((distances_ > gap * gap).cast<double>() * shares_).sum();
        const double unseen = unseen_fraction();
        if (deciding > 0.25) {
            const Eigen::ArrayXd parts = (distances_ > gap * gap).cast<double>() * shares_;
            const Eigen::VectorXd middle = sea_->states.transpose() * parts.matrix() / deciding;
            return severe_if(
                deciding > 0.6, codes::runs_miss_states,
                text(digits{100 * deciding, 2},
                     "% of the exceedances come from sea states that are far from every run, around ", middle));
        }
        if (unseen < 0.1) return std::nullopt;
        return severe_if(
            unseen > 0.5, codes::runs_miss_states,
            text(
                digits{100 * unseen, 2},
                "% of the region inside the contour is far from every run, so a resonance there would not have shown"));
    }

    /// `laws` are the band's.
    [[nodiscard]] std::vector<diagnostic> misfits(const std::vector<scatter_law>& laws) const {
        std::vector<diagnostic> found;
        Eigen::Index worst = 0;
        const double chance = fit_->left_out_survivals().minCoeff(&worst) * static_cast<double>(fit_->high_runs());
        if (const Eigen::Index k = runs_->given[to_size(worst)]; chance < 0.01)
            found.push_back(severe_if(chance < 1e-6, codes::runs_misfit,
                                      text(runs_->name_of(k), " gave ", runs_->all->maxima[k],
                                           ", which is far more than the other runs predict there")));
        // Of the logarithm. Exponential peaks give about 0.14.
        constexpr double widest_spread = 0.22;
        const double spread = fit_->scale().stretch() * (shares_ * tail_->maxima().spreads).sum();
        const double usual = fit_->usual_shape();
        const auto heavier =
            std::ranges::count_if(laws, [&](const scatter_law& each) { return each.shape < usual - 0.02; });
        if (fit_->law().second_above != 0) {
            found.push_back(warning(codes::runs_misfit, text("the runs' maxima are of two kinds, and the fit takes ",
                                                             digits{100 * fit_->law().second(), 2},
                                                             "% to be of the higher kind in every sea state")));
        } else if (static_cast<double>(heavier) > 0.75 * static_cast<double>(laws.size())) {
            found.push_back(
                warning(codes::runs_misfit,
                        "the runs' maxima have a heavier tail than the fit expects, so the value may be too low"));
        } else if (spread > widest_spread && !fit_->scale().has_zeros()) {
            found.push_back(warning(codes::runs_misfit,
                                    "where it matters, the runs scatter more than the peaks of one process do, so "
                                    "their tail is uncertain"));
        }
        if (!fit_->level().kernel().jumps.empty())
            found.push_back(warning(
                codes::runs_misfit,
                "the response jumps between neighbouring sea states, and the band does not include where exactly"));
        return found;
    }

private:
    /// In the coordinates, whose unit is the contour's extent. Forty evenly spread runs leave no gap so wide.
    [[nodiscard]] double widest_gap() const { return 0.06 * static_cast<double>(sea_->points.cols()); }

    const sea_nodes* sea_;
    const sorted_runs* runs_;
    const surrogate* fit_;
    const surrogate_tail* tail_;
    double probability_;
    Eigen::ArrayXd shares_;
    Eigen::ArrayXd distances_;
};

}  // namespace buffered_contours::detail
