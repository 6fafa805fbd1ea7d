#include <buffered_contours/io/memory_sources.hpp>

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "read/dataset/point_series.hpp"
#include "read/dataset/ragged_stations.hpp"
#include "read/time/calendars.hpp"

namespace buffered_contours::detail {

/// Each numeric variable along a dimension of time is a column. The options must outlive it.
class dataset_source final : public column_source {
public:
    dataset_source(dataset arrays, const record_options& options)
        : column_source{arrays.name}, file_{std::move(arrays)}, options_{&options} {
        find_time_axes();
        for (const dataset_variable& each : file_.variables) {
            const bool is_axis =
                each.dimensions.size() == 1 && file_.dimensions.at(each.dimensions[0]).name == each.name;
            if (each.is_numeric() && time_of(each) && !is_axis && !counts_time(each) &&
                !has_any(folded(each.name), "bnds bounds"))
                variables_.push_back(&each);
        }
        if (variables_.empty())
            throw input_error{name() +
                              ": the NetCDF file has no variable along a dimension of time, outside any groups"};
        // The file's order means nothing, so the usual variables come first: height, peak period, and so on.
        std::ranges::sort(variables_, {}, [](const dataset_variable* each) {
            return std::pair{quantity_of(label_of(*each)), each->id};
        });
        for (const dataset_variable* const each : variables_) {
            columns_.all.push_back(
                {.label = label_of(*each),
                 .aliases = {each->name, each->attribute("standard_name").words, each->attribute("long_name").words},
                 .is_understood = meanings_of(*each).has_value(),
                 .standard_name = each->attribute("standard_name").words,
                 .cell_methods = each->attribute("cell_methods").words});
        }
    }

    [[nodiscard]] const column_list& columns() const override { return columns_; }

    [[nodiscard]] source_rows read(const column_request& request) const override {
        const dataset_variable& first = *variables_[request.chosen.front()];
        reading job{.time = time_of(first).value_or(0)};
        const std::size_t length = file_.dimensions.at(job.time).size;
        if (length > most_lines) throw input_error{name() + ": the file has more than the limit of 50 million times"};
        job.rows.lines.resize(length);
        std::iota(job.rows.lines.begin(), job.rows.lines.end(), 1);
        job.rows.layout = text("NetCDF, ", length, " rows along \"", file_.dimensions.at(job.time).name, "\"");
        find_place(first, job);
        for (const std::size_t each : request.chosen) add_chosen(*variables_[each], job);
        for (const std::size_t each : request.others) job.rows.values.push_back(values_beside(*variables_[each], job));
        for (const dataset_variable* const each : variables_) add_marks(*each, job);
        add_times(job);
        return std::move(job.rows);
    }

private:
    struct chosen_variable {
        const dataset_variable* variable;
        std::vector<std::uint8_t> layers;
    };

    struct reading {
        int time = 0;
        grid_place place{};
        std::vector<chosen_variable> chosen{};
        source_rows rows{};
    };

    static bool counts_time(const dataset_variable& variable) {
        return variable.attribute("units").words.find(" since ") != std::string::npos;
    }

    /// With none, any dimension serves that has two variables to itself, and the rows have no times.
    void find_time_axes() {
        std::map<int, int> ranks;
        std::map<int, int> lists;
        for (const dataset_variable& each : file_.variables) {
            if (!each.is_numeric() || each.dimensions.size() != 1) continue;
            const int dimension = each.dimensions[0];
            const bool is_axis = file_.dimensions.at(dimension).name == each.name;
            lists[dimension] += is_axis ? 0 : 1;
            // A forecast has the time of its run as well.
            const int rank = folded(each.name) == "validtime"
                                 ? 4
                                 : 1 + (is_axis ? 1 : 0) + (each.attribute("standard_name").words == "time" ? 1 : 0);
            if (!counts_time(each) || rank <= ranks[dimension]) continue;
            ranks[dimension] = rank;
            times_[dimension] = &each;
        }
        if (!times_.empty()) return;
        // Each station may have times of its own (CF, appendix H).
        for (const dataset_variable& each : file_.variables) {
            if (!each.is_numeric() || each.dimensions.size() != 2 || !counts_time(each) ||
                has_any(folded(each.name), "bnds bounds"))
                continue;
            times_[std::ranges::max(each.dimensions, {}, [&](int k) { return file_.dimensions.at(k).size; })] = &each;
            return;
        }
        for (const dataset_variable& each : file_.variables) {
            for (const int dimension : each.dimensions) {
                if (lists[dimension] > 1 || has_any(folded(file_.dimensions.at(dimension).name), "time"))
                    times_[dimension] = nullptr;
            }
        }
    }

    /// The longest, if it has several.
    [[nodiscard]] std::optional<int> time_of(const dataset_variable& variable) const {
        std::optional<int> found;
        for (const int each : variable.dimensions) {
            if (times_.contains(each) && (!found || file_.dimensions.at(each).size > file_.dimensions.at(*found).size))
                found = each;
        }
        return found;
    }

    void find_place(const dataset_variable& variable, reading& job) const {
        const std::optional<ragged_stations> ragged = ragged_stations::of(file_, job.time);
        const dataset_grid grid{file_, ragged ? dataset_variable{.dimensions = {ragged->dimension()}} : variable,
                                job.time};
        if (ragged && !grid.has_positions() && file_.dimensions.at(ragged->dimension()).size > 1)
            throw input_error{
                name() +
                ": the file has several stations, and no positions to choose one by; save one to a file of its own"};
        // A position in each row is a column like any other.
        if (!grid.has_positions() || (grid.is_one_place() && grid.moves_along(job.time))) return;
        if (grid.is_one_place() && !options_->at) {
            for (const dataset_grid::candidate& each : grid.nearest_to({})) job.rows.site = each.point.position;
            return;
        }
        if (!options_->at)
            throw unsettled_input{text(name(), ": the file has ", grid.extent_text(), "; say where to read it"),
                                  unsettled_input::option::at};
        // Ice or a gap can empty a sea point for months, so it is tried at several times.
        const auto first_at_sea = [&](std::span<const dataset_grid::candidate> nearest) {
            constexpr std::size_t probes = 11;
            const std::size_t length = job.rows.lines.size();
            std::size_t best = ragged ? 0 : nearest.size();
            for (std::size_t probe = 0; probe < std::min(probes, length); ++probe) {
                const std::size_t time = length <= probes ? probe : probe * (length - 1) / (probes - 1);
                for (std::size_t k = 0; k < best; ++k)
                    best = point_series{file_, variable, job.time, nearest[k].place}.has_value_at(time) ? k : best;
            }
            return best;
        };
        const dataset_grid::candidate found =
            nearest_sea_point(file_, grid, *options_->at, first_at_sea, job.rows.diagnostics);
        job.place = found.place;
        if (ragged && !found.place.empty())
            job.rows.marks.push_back({marked_rows::verdict::elsewhere, "the site is another one",
                                      ragged->rows_beside(found.place.at(ragged->dimension()), job.rows.lines.size())});
        job.rows.point = found.point;
        job.rows.layout +=
            text(", at ", position_text(found.point.position), ", ", digits{found.point.distance_km, 3}, " km away");
    }

    void add_chosen(const dataset_variable& variable, reading& job) const {
        if (!variable.has(job.time))
            throw input_error{text(name(), ": ", variable.name, " and ", job.chosen.front().variable->name,
                                   " are measured at different times")};
        const point_series series{file_, variable, job.time, job.place};
        job.chosen.push_back({&variable, series.choose_layers(job.rows.diagnostics)});
        std::vector<double>& values = job.rows.values.emplace_back(series.raw_values(job.chosen.back().layers));
        marked_rows outside{
            marked_rows::verdict::bad, variable.name + " is outside the file's valid range", {}, job.chosen.size() - 1};
        for (std::size_t row = 0; row < values.size(); ++row) {
            if (series.coding().is_out_of_range(values[row])) outside.rows.push_back(row);
            values[row] = series.coding().value(values[row]);
        }
        if (!options_->keep_flagged) check_valid_range(variable, values, outside.rows, job.rows);
        job.rows.marks.push_back(std::move(outside));
    }

    /// A fault lies far from the good values. Values that go on just past the range are likely real, as when a unit was
    /// changed and the range was not.
    void check_valid_range(const dataset_variable& variable, const std::vector<double>& values,
                           const std::vector<std::size_t>& outside, source_rows& rows) const {
        // Of the highest good value. A wider margin also warns of flagged values that would not change a design.
        constexpr double nearby = 0.1;
        if (outside.empty()) return;
        double highest = -infinity;
        for (std::size_t row = 0; row < values.size(); ++row) {
            if (values[row] > highest && !std::ranges::binary_search(outside, row)) highest = values[row];
        }
        if (std::ranges::none_of(outside, [&](std::size_t row) {
                return values[row] > highest && values[row] < highest + nearby * std::abs(highest);
            }))
            return;
        const variable_label label = label_of(variable);
        rows.diagnostics.push_back(severe_if(
            is_wave_height(label) || is_wind_speed(label), codes::rows_flagged,
            text(name(), ": the valid range of ", variable.name, " cuts off values just above ", digits{highest, 4},
                 ", which look real; check the range and the unit, or keep the flagged values")));
    }

    /// A flag is read in the layers of its variable. One along another time is blank.
    [[nodiscard]] std::vector<double> values_beside(const dataset_variable& variable, reading& job) const {
        if (!variable.has(job.time)) {
            if (options_->where && !is_flag({variable.name}) && !names_a_site({{variable.name}}))
                throw input_error{text(name(), ": ", variable.name, " and ", job.chosen.front().variable->name,
                                       " are measured at different times")};
            return std::vector(job.rows.lines.size(), not_a_number);
        }
        const point_series series{file_, variable, job.time, job.place};
        auto owner = std::ranges::find_if(
            job.chosen, [&](const chosen_variable& each) { return is_flag_of(variable, *each.variable); });
        if (owner == job.chosen.end() && is_flag({variable.name})) owner = job.chosen.begin();
        std::vector<double> values =
            series.raw_values(owner != job.chosen.end() && owner->variable->dimensions == variable.dimensions
                                  ? owner->layers
                                  : series.choose_layers(job.rows.diagnostics));
        for (double& each : values) each = series.coding().value(each);
        return values;
    }

    /// A flag counts if it is tied to a chosen variable or to the time, or to no variable at all.
    void add_marks(const dataset_variable& flag, reading& job) const {
        const auto meanings = meanings_of(flag);
        if (!meanings || meanings->empty() || !flag.has(job.time)) return;
        const auto is_owner = [&](const dataset_variable& each) { return is_flag_of(flag, each); };
        const dataset_variable* const time = times_.at(job.time);
        const bool is_general = is_flag({flag.name}) && std::ranges::none_of(file_.variables, is_owner);
        if (!is_general && !(time != nullptr && is_owner(*time)) &&
            std::ranges::none_of(job.chosen, [&](const chosen_variable& each) { return is_owner(*each.variable); }))
            return;
        const std::vector<double> values = values_beside(flag, job);
        for (const flag_meaning& each : *meanings) {
            marked_rows marks{each.kind, text(flag.name, " says ", each.words)};
            const auto owns = [&](const chosen_variable& own) { return is_owner(*own.variable); };
            if (std::ranges::count_if(job.chosen, owns) == 1 && !(time != nullptr && is_owner(*time)))
                marks.variable = to_size(std::ranges::find_if(job.chosen, owns) - job.chosen.begin());
            for (std::size_t row = 0; row < values.size(); ++row) {
                if (each.holds(values[row])) marks.rows.push_back(row);
            }
            job.rows.marks.push_back(std::move(marks));
        }
    }

    void add_times(reading& job) const {
        const dataset_variable* const axis = times_.at(job.time);
        job.rows.has_times = axis != nullptr && !options_->ignore_times;
        if (!job.rows.has_times) {
            job.rows.layout += "; no times";
            return;
        }
        const std::string& units = axis->attribute("units").words;
        const auto kind = calendar_named(axis->attribute("calendar").words);
        const auto count = kind ? time_count::from(units, *kind) : std::nullopt;
        if (!kind || !count) {
            throw unsettled_input{
                text(name(), ": the times are in \"", units, "\" of the calendar \"", axis->attribute("calendar").words,
                     "\", which is not understood; do without the times"),
                unsettled_input::option::ignore_times};
        }
        if (days_in_year(*kind) > 0) job.rows.diagnostics.push_back(model_calendar_note(*kind));
        // Every bit of a float counts here, so it is not rounded to how it prints.
        dataset_variable exact = *axis;
        exact.type = axis->type == stored_type::float32 ? stored_type::float64 : axis->type;
        const point_series series{file_, exact, job.time, job.place};
        job.rows.times.reserve(job.rows.lines.size());
        for (const double raw : series.raw_values(series.choose_layers(job.rows.diagnostics)))
            job.rows.times.push_back(count->at(series.coding().value(raw)));
        job.rows.layout += "; time in " + units;
    }

    dataset file_;
    const record_options* options_;
    /// By dimension. Null where there are no times.
    std::map<int, const dataset_variable*> times_;
    std::vector<const dataset_variable*> variables_;
    column_list columns_;
};

std::shared_ptr<const column_source> columns_in(dataset arrays, const record_options& options) {
    return std::make_shared<dataset_source>(std::move(arrays), options);
}

}  // namespace buffered_contours::detail
