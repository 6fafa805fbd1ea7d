#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/estimators/detail/ray_sequence.hpp>
#include <buffered_contours/response/short_term.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// One cell of the sea states, and those that have been taken in it. Each replicate has the same number.
struct state_cell {
    static constexpr std::uint32_t replicates = 4;

    struct node {
        /// The normal density over the cell's own, times the cell's probability.
        double weight = 0;
        double median = 0;
        std::uint32_t replicate = 0;
    };

    std::size_t length = 0;
    /// These three run in step. States that weigh nothing, or are invalid, are not among them.
    std::vector<node> nodes{};
    std::unique_ptr<short_term_list> laws{};
    std::vector<double> states{};
    double invalid_weight = 0;
    double invalid_squares = 0;
    std::string invalid_reason{};

    /// What turns a node's weight into its probability.
    [[nodiscard]] double share() const { return 1 / static_cast<double>(length * replicates); }
};

/// A rule for the mean of a function of the sea state, which can be made finer where it matters.
///
/// Normal space is reached from the unit cube by z = s Phi^-1(u), where s > 1 puts more points in the tails. The cube's
/// first three coordinates are cut into cells. Each cell has a few randomly shifted lattices, whose spread gives the
/// error, and whose points line up with no axis, so a narrow band of states cannot lie between their rows. A
/// distribution with no map from normal space has cells of plain draws.
class state_cells {
public:
    /// The first two arguments must outlive it.
    state_cells(const point_source<Eigen::Dynamic>& sea, const short_term_model& response, double probability,
                std::uint64_t seed, workers run, bool is_smooth)
        : sea_{&sea},
          response_{&response},
          probability_{probability},
          seed_{seed},
          run_{std::move(run)},
          scores_{sea.components.empty() ? 1 : to_size(score_count(sea.components))},
          steps_{even_steps(scores_)},
          cut_{std::min<std::size_t>(scores_, 3)},
          divisions_{cut_ == 1 ? 256U : (cut_ == 2 ? 24U : 10U)},
          widening_{std::max(least_widening,
                             standard_normal::upper_quantile(probability) / std::sqrt(static_cast<double>(scores_)))} {
        for (std::size_t k = 0; k < cut_; ++k) per_part_ *= divisions_;
        cells_.resize(per_part_ * std::max<std::size_t>(1, sea.components.size()));
        // With two variables, it sees a band that is 0.002 of a normal score wide. A longer one sees a narrower band,
        // and costs evaluations in every cell.
        constexpr std::size_t first_length = 20;
        lengthen(std::vector<std::size_t>(cells_.size(), is_smooth ? 1 : first_length));
    }

    [[nodiscard]] const std::vector<state_cell>& cells() const { return cells_; }
    [[nodiscard]] std::size_t points() const { return points_; }

    /// Gives these cells four times their points. A narrow band goes on into their neighbours, so those are kept
    /// within a factor of four.
    void refine(const std::vector<std::size_t>& chosen) {
        constexpr std::size_t growth = 4;
        std::vector<std::size_t> lengths(cells_.size());
        std::ranges::transform(cells_, lengths.begin(), &state_cell::length);
        for (const std::size_t each : chosen) {
            const std::size_t length = cells_[each].length;
            lengths[each] = std::max(lengths[each], growth * length);
            for (std::size_t k = 0, stride = 1; k < cut_; ++k, stride *= divisions_) {
                const std::size_t place = each / stride % divisions_;
                if (place > 0) lengths[each - stride] = std::max(lengths[each - stride], length);
                if (place + 1 < divisions_) lengths[each + stride] = std::max(lengths[each + stride], length);
            }
        }
        lengthen(lengths);
    }

    /// Whether a node lies where the rule is about to end.
    [[nodiscard]] bool is_outermost(const state_cell::node& each) const {
        constexpr double last_decades = 1e3;
        return each.weight * static_cast<double>(per_part_) < last_decades * least_ratio * probability_;
    }

private:
    static constexpr double least_widening = 1.2;
    /// States are left out where the ratio of the densities is below this fraction of Pe.
    static constexpr double least_ratio = 1e-8;

    void lengthen(const std::vector<std::size_t>& lengths) {
        for (std::size_t k = 0; k < cells_.size(); ++k)
            points_ += state_cell::replicates * (lengths[k] - cells_[k].length);
        run_.for_each_step("sea states", cells_.size(), [&](std::size_t k) {
            state_cell& cell = cells_[k];
            if (!cell.laws) cell.laws = response_->new_list();
            for (std::uint32_t replicate = 0; lengths[k] > cell.length && replicate < state_cell::replicates;
                 ++replicate)
                add_points(k, replicate, lengths[k]);
            cell.length = lengths[k];
        });
    }

    void add_points(std::size_t number, std::uint32_t replicate, std::size_t length) {
        state_cell& cell = cells_[number];
        const std::size_t stream = number * state_cell::replicates + replicate;
        random_stream random{seed_, stream};
        std::vector<double> shifts(scores_);
        for (double& each : shifts) each = random.uniform();
        std::vector<double> scores(scores_);
        for (std::size_t k = cell.length; k < length; ++k) {
            if (sea_->components.empty()) {
                random_stream own{seed_, (k + 1) * cells_.size() * state_cell::replicates + stream};
                add(cell, {1 / static_cast<double>(per_part_), 0, replicate}, [&] { return sea_->draw(own); });
                continue;
            }
            const normal_map<Eigen::Dynamic>& part = sea_->components[number / per_part_];
            const double ratio = part.weight * place(number, static_cast<double>(k), shifts, scores);
            if (ratio > least_ratio * probability_)
                add(cell, {ratio / static_cast<double>(per_part_), 0, replicate}, [&] { return part.map(scores); });
        }
    }

    /// Sets the scores of a lattice's point, and gives phi / g there. The lattice is folded, which makes any integrand
    /// periodic.
    double place(std::size_t cell, double index, const std::vector<double>& shifts, std::vector<double>& scores) const {
        double squares = 0;
        double ratio = 1;
        for (std::size_t k = 0; k < scores_; ++k, cell /= divisions_) {
            const double turns = shifts[k] + index * steps_[k];
            double u = std::abs(2 * (turns - std::floor(turns)) - 1);
            if (k < cut_) u = (static_cast<double>(cell % divisions_) + u) / static_cast<double>(divisions_);
            const double standard = standard_normal::quantile(std::clamp(u, epsilon, 1 - epsilon));
            scores[k] = widening_ * standard;
            squares += standard * standard;
            ratio *= widening_;
        }
        return ratio * std::exp(-(widening_ * widening_ - 1) * squares / 2);
    }

    template <std::invocable<> State>
    static void add(state_cell& cell, state_cell::node added, const State& find_state) {
        Eigen::VectorXd state;
        try {
            state = find_state();
            for (const double each : state) check_finite("response", "a variable of the sea state", each);
            added.median = cell.laws->add(state);
            cell.nodes.push_back(added);
            cell.states.insert(cell.states.end(), state.begin(), state.end());
        } catch (const parameter_error& error) {
            if (added.weight > cell.invalid_weight)
                cell.invalid_reason =
                    state.size() > 0 ? text(error.what(), ", in the sea state ", state) : error.what();
            cell.invalid_weight += added.weight;
            cell.invalid_squares += added.weight * added.weight;
        }
    }

    const point_source<Eigen::Dynamic>* sea_;
    const short_term_model* response_;
    double probability_;
    std::uint64_t seed_;
    workers run_;
    std::size_t scores_;
    std::vector<double> steps_;
    /// How many coordinates are cut, and into how many parts.
    std::size_t cut_;
    std::size_t divisions_;
    double widening_;
    std::size_t per_part_ = 1;
    std::vector<state_cell> cells_;
    std::size_t points_ = 0;
};

}  // namespace buffered_contours::detail
