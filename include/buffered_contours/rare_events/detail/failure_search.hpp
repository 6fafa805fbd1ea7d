#pragma once

#include <buffered_contours/core/detail/cholesky.hpp>
#include <buffered_contours/rare_events/detail/proposal_component.hpp>
#include <buffered_contours/rare_events/detail/subset_simulation.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A Markov chain whose target density is importance(g) phi. Its first moves preserve phi, and are accepted with
/// probability min(1, new importance / old importance). Once it has learnt a shape L L', they are z + step L e for a
/// normal e, and that ratio has the factor phi(new) / phi(old) too.
class region_chain {
public:
    region_chain(const limit_state& state, std::function<double(double)> importance, scored_point start,
                 random_stream random)
        : state_{&state}, importance_{std::move(importance)}, here_{std::move(start)}, random_{random} {}

    [[nodiscard]] double step() const { return step_; }
    /// In the last stage.
    [[nodiscard]] const std::vector<scored_point>& visited() const { return visited_; }
    /// About n + 2 accepted moves count as one independent point. A rough guess; more trusts the fit less.
    [[nodiscard]] double effective_size() const { return accepted_ / static_cast<double>(2 + state_->dimension()); }

    /// One stage.
    void advance(std::size_t length) {
        // The first quarter depends on the start, and is dropped. Dropping less biases the fitted shape toward the
        // start, and more wastes evaluations.
        constexpr std::size_t burn_in_divisor = 4;
        // Tuned. Growth and shrinkage balance at an acceptance rate of 0.3.
        constexpr double step_growth = 1.1;
        constexpr double step_shrinkage = 0.96;
        visited_.clear();
        accepted_ = 0;
        for (std::size_t move = 0; move < length; ++move) {
            const bool is_accepted = try_move();
            step_ = std::min(shape_ ? infinity : 1.0, step_ * (is_accepted ? step_growth : step_shrinkage));
            if (burn_in_divisor * move < length) continue;
            visited_.push_back(here_);
            accepted_ += is_accepted ? 1 : 0;
        }
    }

    /// From the covariance of the last stage. In a sheet, each stage spreads several times further than the last.
    void learn_shape() {
        const Eigen::Index n = state_->dimension();
        const auto count = static_cast<double>(visited_.size());
        Eigen::VectorXd mean = Eigen::VectorXd::Zero(n);
        for (const scored_point& each : visited_) mean += each.scores / count;
        Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(n, n);
        for (const scored_point& each : visited_) {
            const Eigen::VectorXd offset = each.scores - mean;
            covariance += offset.lazyProduct(offset.transpose()) / count;
        }
        if (auto factor = cholesky<Eigen::Dynamic>(covariance)) {
            shape_ = std::move(factor);
            step_ = first_step;
        }
    }

private:
    /// Tuned.
    static constexpr double first_step = 0.4;

    bool try_move() {
        scored_point trial =
            shape_ ? state_->at(here_.part, here_.scores + step_ * shape_->lazyProduct(normal_scores<Eigen::Dynamic>(
                                                                       state_->dimension(), random_)))
                   : state_->at(here_.part, proposed_scores(here_.scores, step_, random_));
        const double density_ratio =
            shape_ ? std::exp((here_.scores.squaredNorm() - trial.scores.squaredNorm()) / 2) : 1;
        if (!(density_ratio * importance_(trial.value) > random_.uniform() * importance_(here_.value))) return false;
        here_ = std::move(trial);
        return true;
    }

    const limit_state* state_;
    std::function<double(double)> importance_;
    scored_point here_;
    random_stream random_;
    double step_ = first_step;
    std::optional<Eigen::MatrixXd> shape_;
    std::vector<scored_point> visited_;
    double accepted_ = 0;
};

/// Turns points that are known to matter into components of the proposal, one for each failure mode.
class failure_search {
public:
    /// `importance` says how much a value of g matters: nothing below the level. It stops before the count of
    /// evaluations passes `until`.
    failure_search(const limit_state& state, double level, std::function<double(double)> importance,
                   stream_supply& streams, std::size_t until)
        : state_{&state}, level_{level}, importance_{std::move(importance)}, streams_{&streams}, until_{until} {}

    [[nodiscard]] const std::vector<proposal_component>& components() const { return components_; }
    void allow_until(std::size_t until) { until_ = until; }

    /// Adds a component at the design point that a search from here finds, if that is new. Returns whether it did.
    bool add_design_point(const scored_point& start) {
        // The budget, in iterations of one gradient and a short line search each. More lets slow searches end.
        constexpr std::size_t iterations = 40;
        constexpr Eigen::Index line_search_cost = 3;
        // Loose, because the component has unit variance and is fitted again later.
        constexpr double tolerance = 0.02;
        const std::size_t until =
            std::min(until_, state_->evaluations() + iterations * to_size(state_->dimension() + line_search_cost));
        const auto found =
            design_search{*state_, {.level = level_, .tolerance = tolerance, .until = until}}.from(start);
        if (!found || found->index() < 0 || is_known(start.part, found->place.scores)) return false;
        components_.emplace_back(start.part, found->place.scores);
        return true;
    }

    /// Adds a component unless one covers the point already.
    void follow(const scored_point& start) {
        if (components_.size() >= most_components || !(importance_(start.value) > 0) || is_covered(start)) return;
        if (add_design_point(start) && is_covered(start)) return;
        add_from_markov_chain(start);
    }

    /// One component fitted to a whole population. It serves where the failure modes are too many to list, as around a
    /// sphere. `independent` is the effective sample size.
    static proposal_component component_over(const std::vector<scored_point>& population, double independent) {
        Eigen::MatrixXd scores(population.front().scores.size(), std::ssize(population));
        for (std::size_t k = 0; k < population.size(); ++k) scores.col(to_index(k)) = population[k].scores;
        proposal_component component{population.front().part, scores.rowwise().mean()};
        component.fit(scores, Eigen::VectorXd::Ones(scores.cols()), independent);
        return component;
    }

private:
    /// Every component adds to the cost of every likelihood ratio.
    static constexpr std::size_t most_components = 96;
    /// In normal scores. Two unit normal densities that are nearer than this cover much the same region. A larger
    /// distance saves components, and may leave a mode to its neighbour's.
    static constexpr double least_separation = 0.5;
    /// A point is covered if its likelihood ratio is at most e^3, about 20, times that at a centre.
    static constexpr double covered_log_ratio = 3;

    [[nodiscard]] bool is_known(std::size_t part, const Eigen::VectorXd& centre) const {
        return std::ranges::any_of(components_, [&](const proposal_component& each) {
            return each.part() == part && (each.centre() - centre).norm() < least_separation;
        });
    }

    // For a unit normal density at c, the likelihood ratio at z is exp(-c'(z - c)) times that at c.
    [[nodiscard]] bool is_covered(const scored_point& point) const {
        return std::ranges::any_of(components_, [&](const proposal_component& each) {
            return each.part() == point.part && each.centre().dot(point.scores - each.centre()) > -covered_log_ratio;
        });
    }

    // A Markov chain finds the middle of a region that has corners or steps, and so no design point.
    void add_from_markov_chain(const scored_point& start) {
        // Tuned: a longer chain gives a better fit, and leaves fewer evaluations for other failure modes.
        constexpr std::size_t base_length = 200;
        constexpr std::size_t length_per_variable = 50;
        // A chain that needs shorter steps is in a thin or small region, which a unit density would hardly ever hit. It
        // goes on in longer stages, each with steps of the shape that the last one found. More and longer stages find a
        // thinner region's shape, and cost evaluations.
        constexpr double short_step = 0.2;
        constexpr int stages = 5;
        constexpr std::size_t stage_lengths = 3;
        const std::size_t length = base_length + length_per_variable * to_size(state_->dimension());
        if (state_->evaluations() + length > until_) return;
        region_chain chain{*state_, importance_, start, streams_->next()};
        chain.advance(length);
        const bool is_thin = chain.step() < short_step;
        for (int stage = 0; is_thin && stage < stages && state_->evaluations() + stage_lengths * length <= until_;
             ++stage) {
            chain.learn_shape();
            chain.advance(stage_lengths * length);
        }
        proposal_component component = component_over(chain.visited(), chain.effective_size());
        if (is_thin || !is_known(start.part, component.centre())) components_.push_back(std::move(component));
    }

    const limit_state* state_;
    double level_;
    std::function<double(double)> importance_;
    stream_supply* streams_;
    std::size_t until_;
    std::vector<proposal_component> components_;
};

}  // namespace buffered_contours::detail
