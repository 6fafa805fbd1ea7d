#pragma once

#include <buffered_contours/analysis/samples.hpp>
#include <buffered_contours/analysis/studies.hpp>
#include <buffered_contours/io/table_files.hpp>
#include <buffered_contours/response/linear_response.hpp>

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// The one table of options, which bcontour and the Python package both read, and the way from those to a study's.
namespace buffered_contours::front_end {

/// Grid is Python's alone.
enum class command : std::uint8_t {
    contour,
    inspect,
    fit,
    sample,
    reliability,
    audit,
    scatter,
    response,
    extremes,
    plan,
    grid
};

inline constexpr auto command_names = std::to_array<std::string_view>(
    {"contour", "inspect", "fit", "sample", "reliability", "audit", "scatter", "response", "extremes", "plan", "grid"});

/// `--return-period`, or `return_period`.
enum class spelling : std::uint8_t { flags, keywords };

/// What an option's value is. The last three are for bcontour alone.
enum class value_form : std::uint8_t {
    toggle,
    number,
    whole,
    numbers,
    pair,
    word,
    words,
    word_or_number,
    assignments,
    text,
    path,
    paths
};

struct value_rule {
    value_form form = value_form::toggle;
    /// It follows "must be".
    std::string requirement{};
    /// For each item. Without it, any will do.
    std::function<bool(std::string_view)> holds{};
    /// If there are any, each item is one of them, in either case.
    std::vector<std::string> choices{};
};

struct option {
    /// As a keyword.
    std::string_view name{};
    /// What stands for the value in the help.
    std::string_view placeholder{};
    value_rule rule{};
    std::string_view help{};
    /// Other options, with spaces between.
    std::string_view needs{};
    std::string_view excludes{};
    /// What an option_error calls it, if that is not its name.
    std::string_view member{};
    /// By bcontour. Python takes these as arguments of their own.
    bool is_required = false;
    /// Its heading in the help.
    std::string_view group{};
};

/// In the order of the help.
const std::vector<option>& options_of(command chosen);

/// An option that cannot be used as it was given. The message spells it as the user did.
class usage_error : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// The options that were given to one command.
class settings {
public:
    settings(command chosen, spelling style) : command_{chosen}, style_{style} {}

    /// The items are written as on a command line, and a toggle has none. Throws usage_error if they break the rule.
    void set(const option& which, std::vector<std::string> items);
    /// For an input that Python was given as an object.
    void mark(const std::string& name) { values_[name] = {name}; }
    /// Throws usage_error if some do not go together.
    void check_combination() const;

    [[nodiscard]] command chosen() const { return command_; }
    [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
    /// Whether it has one of these, which have spaces between.
    [[nodiscard]] bool has_any(std::string_view names) const;
    /// These four are empty if the option was not given.
    [[nodiscard]] std::vector<std::string> words(std::string_view name) const;
    [[nodiscard]] std::string word(std::string_view name) const;
    [[nodiscard]] std::vector<double> numbers(std::string_view name) const;
    [[nodiscard]] std::optional<double> number(std::string_view name) const;
    [[nodiscard]] std::uint64_t seed() const;

    /// A message, with each `{name}` spelt as the user spells options.
    [[nodiscard]] std::string spelt(std::string_view message) const;
    /// The error's message, after the option at fault.
    [[nodiscard]] std::string message_of(const option_error& error) const;
    /// The error's message, and the options that would settle it.
    [[nodiscard]] std::string message_of(const unsettled_input& error) const;
    [[noreturn]] void refuse(std::string_view name, std::string_view value, std::string_view requirement) const;

private:
    command command_;
    spelling style_;
    std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

/// Nothing unless the text is a finite number with a decimal point.
std::optional<double> number_in(std::string_view words);
/// The parts between commas, trimmed.
std::vector<std::string> items_of(std::string_view list);

/// The variables, their symbols and the duration of a sea state.
model_description description_of(const record& source);
model_description description_of(const joint_model& model);

/// The caller adds the condition `where`, which needs the component that reads formulas.
record_options record_options_of(const settings& given);
contour_file_options contour_file_options_of(const settings& given, const joint_model& model);
fit_options fit_options_of(const settings& given);
storms storm_options_of(const settings& given);
extremes_options extremes_options_of(const settings& given);
design_basis_options design_basis_options_of(const settings& given, const execution_options& execution);
study_options study_options_of(const settings& given, const std::vector<variable_label>& variables,
                               const execution_options& execution);
reliability_study_options reliability_options_of(const settings& given, const joint_model& model,
                                                 const execution_options& execution);
/// Of the option `solve`. Throws usage_error if a variable has its name.
size_range size_range_of(const settings& given, const joint_model& model);
/// For a sea of these variables, whose states last so long.
short_term_model response_of(const settings& given, const transfer_function& rao,
                             const std::vector<variable_label>& variables, double state_hours);

}  // namespace buffered_contours::front_end
