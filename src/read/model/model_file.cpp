#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/formats/model_file.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <numeric>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "read/model/toml_section.hpp"
#include "read/model/variable.hpp"

// Each limit is far above real use, and keeps a damaged file from exhausting the stack or the memory.
namespace buffered_contours::detail {

/// Where the TOML string or comment that starts here ends.
std::size_t end_of_text(std::string_view file, std::size_t start) {
    if (file[start] == '#') return std::min(file.find('\n', start), file.size());
    const bool is_long = file.substr(start, 3) == std::string(3, file[start]);
    const std::string_view quote = file.substr(start, is_long ? 3 : 1);
    for (std::size_t at = start + quote.size(); at < file.size(); ++at) {
        // A long string may end in quotes of its own.
        if (file.substr(at).starts_with(quote))
            return is_long ? std::min(file.find_first_not_of(quote[0], at), file.size()) : at + 1;
        if (file[at] == '\\' && quote[0] == '"') ++at;
    }
    return file.size();
}

/// Before parsing, since toml++ goes one call deeper for each part of a key.
void check_model_text(const decoded_text& file) {
    constexpr std::size_t most_key_parts = 16;
    if (file.text.size() > largest_model_bytes)
        throw input_error{file.name + ": the file is larger than the limit of 4 MiB"};
    const std::string_view all = file.text;
    std::size_t dots = 0;
    for (std::size_t at = 0; at < all.size();) {
        const char each = all[at];
        dots = std::string_view{"\n=,[]{}"}.find(each) != std::string_view::npos ? 0 : dots + (each == '.' ? 1 : 0);
        if (dots >= most_key_parts)
            throw input_error{text(file.name, ":", std::ranges::count(all.substr(0, at), '\n') + 1,
                                   ": a key has more than the limit of 16 parts")};
        at = each == '#' || each == '"' || each == '\'' ? end_of_text(all, at) : at + 1;
    }
}

/// Each variable's formulas know all earlier ones, so the cost of n variables grows as n^2.
void check_model_size(const toml::table& root, const std::string& file) {
    constexpr std::size_t most_variables = 500;
    constexpr std::size_t most_components = 1000;
    constexpr std::size_t most_in_all = 10'000;
    const auto count = [](toml::node_view<const toml::node> list) {
        return list.is_array() ? list.as_array()->size() : 0;
    };
    std::size_t longest = count(root["variable"]);
    std::size_t total = 0;
    for (std::size_t k = 0; k < count(root["component"]); ++k) {
        longest = std::max(longest, count(root["component"][k]["variable"]));
        total += count(root["component"][k]["variable"]);
    }
    if (longest > most_variables)
        throw input_error{text(file, ": the model has ", longest, " variables, and the limit is 500")};
    if (count(root["component"]) > most_components || total > most_in_all)
        throw input_error{file +
                          ": the mixture has more than the limit of 1,000 components, or of 10,000 variables in all"};
}

}  // namespace buffered_contours::detail

namespace buffered_contours {

namespace detail {

using hierarchical_model = dynamic_hierarchical<any_univariate>;
using file_distribution = std::variant<hierarchical_model, dynamic_mixture<hierarchical_model>,
                                       dynamic_gaussian_copula<any_univariate>, multivariate_student_t<Eigen::Dynamic>>;

std::vector<model_variable> read_variables(const toml_section& parent) {
    std::vector<model_variable> variables;
    for (const toml_section& each : parent.sections("variable")) variables.push_back(read_variable(each, variables));
    return variables;
}

std::vector<variable_label> labels_of(const std::vector<model_variable>& variables) {
    std::vector<variable_label> labels(variables.size());
    std::ranges::transform(variables, labels.begin(), &model_variable::label);
    return labels;
}

hierarchical_model hierarchy_of(const std::vector<model_variable>& variables) {
    std::vector<hierarchical_model::variable> parts;
    parts.reserve(variables.size());
    for (const model_variable& each : variables) parts.push_back({each.label.name, each.conditional});
    std::vector<quantile_table> tables(variables.size());
    std::ranges::transform(variables, tables.begin(), &model_variable::table);
    return {std::move(parts), smooth_map_of(tables)};
}

bool are_linear_normals(const std::vector<model_variable>& variables) {
    return std::ranges::all_of(variables, &model_variable::is_linear_normal);
}

/// Gives the variables of the first component, which are linear normals only if all the components' are.
file_distribution read_mixture(const toml_section& root, std::vector<model_variable>& first) {
    for (const char* const key : {"variable", "joint"}) {
        if (root.find(key) != nullptr)
            root.fail(text("a mixture has no ", key,
                           " of its own; write each component's variables as [[component.variable]]"),
                      key);
    }
    std::vector<weighted<hierarchical_model>> components;
    for (const toml_section& each : root.sections("component")) {
        each.allow_only({"name", "weight", "variable"});
        const std::vector<model_variable> variables = read_variables(each);
        if (components.empty()) first = variables;
        if (labels_of(first) != labels_of(variables))
            each.fail("every component must have the same variables, with the same units and in the same order");
        if (!are_linear_normals(variables)) first.front().is_linear_normal = false;
        components.push_back({each.positive_number("weight"), hierarchy_of(variables)});
    }
    try {
        return dynamic_mixture<hierarchical_model>{std::move(components)};
    } catch (const std::domain_error& error) {
        root.fail(error.what(), "component");
    }
}

Eigen::MatrixXd read_correlation(const toml_section& joint, std::size_t size) {
    const std::string requirement = text(size, " rows of ", size, " numbers, such as [[1, 0.5], [0.5, 1]]");
    const toml::array* const rows = joint.at("correlation").as_array();
    if (rows == nullptr || rows->size() != size) joint.refuse("correlation", requirement);
    std::vector<double> numbers;
    for (const toml::node& row : *rows) {
        if (!row.is_array() || row.as_array()->size() != size) joint.refuse("correlation", requirement);
        for (const toml::node& each : *row.as_array()) {
            const auto number = toml_section::number_in(each);
            if (!number) joint.refuse("correlation", requirement);
            numbers.push_back(*number);
        }
    }
    const auto n = static_cast<Eigen::Index>(size);
    return Eigen::Map<const Eigen::MatrixXd>{numbers.data(), n, n}.transpose();
}

file_distribution student_t_of(const toml_section& joint, const Eigen::MatrixXd& correlation,
                               const std::vector<any_univariate>& marginals) {
    Eigen::VectorXd locations(correlation.rows());
    Eigen::VectorXd scales(correlation.rows());
    double degrees = 0;
    for (Eigen::Index k = 0; k < scales.size(); ++k) {
        const auto* const body = std::get_if<body_distribution>(&marginals[static_cast<std::size_t>(k)].family());
        const auto* const own = body != nullptr ? std::get_if<student_t>(&body->family()) : nullptr;
        if (own == nullptr || (k > 0 && own->parameters().degrees_of_freedom != degrees)) {
            joint.fail("a joint student_t needs every variable to be a student_t with the same degrees_of_freedom");
        }
        degrees = own->parameters().degrees_of_freedom;
        locations[k] = own->parameters().location;
        scales[k] = own->parameters().scale;
    }
    return multivariate_student_t<Eigen::Dynamic>{
        locations, correlation.cwiseProduct(scales.lazyProduct(scales.transpose())), degrees};
}

file_distribution read_joint(const toml_section& joint, const std::vector<model_variable>& variables) {
    joint.allow_only({"distribution", "correlation"});
    std::vector<any_univariate> marginals;
    for (const model_variable& each : variables) {
        if (!each.marginal)
            joint.fail(text(each.label.name,
                            " depends on an earlier variable, but with [joint] only the correlation may link them"));
        marginals.push_back(*each.marginal);
    }
    const std::string given = joint.string("distribution");
    const bool is_copula = folded(given) == "gaussiancopula";
    if (!is_copula && folded(given) != "studentt")
        joint.refuse("distribution", one_of_text(given, {"gaussian_copula", "student_t"}));
    const Eigen::MatrixXd correlation = read_correlation(joint, variables.size());
    try {
        correlation_factor<Eigen::Dynamic>("joint", correlation, correlation.rows());
    } catch (const std::domain_error& error) {
        joint.fail(error.what(), "correlation");
    }
    return is_copula ? dynamic_gaussian_copula<any_univariate>{correlation, marginals}
                     : student_t_of(joint, correlation, marginals);
}

file_distribution read_distribution(const toml_section& root, std::vector<model_variable>& variables) {
    if (root.find("component") != nullptr) return read_mixture(root, variables);
    variables = read_variables(root);
    return root.find("joint") != nullptr ? read_joint(root.section("joint"), variables) : hierarchy_of(variables);
}

/// For a model whose maps from normal space are all affine. Its other methods stay, for those who name them.
void prefer_closed_form(model_operations& operations) {
    using normal_vector = multivariate_normal<Eigen::Dynamic>;
    std::vector<weighted<normal_vector>> components;
    for (const normal_map<Eigen::Dynamic>& each : operations.points.components) {
        const auto from_scores = [&](const Eigen::VectorXd& scores) {
            return each.map({scores.data(), to_size(scores.size())});
        };
        components.push_back({each.weight, normal_of_affine<Eigen::Dynamic>(from_scores, each.scores)});
    }
    const auto held = std::make_shared<const dynamic_mixture<normal_vector>>(std::move(components));
    operations.best = [held](const automatic&, const tail_plan& plan) { return closed_form{}.prepare(*held, plan); };
}

std::vector<Eigen::Index> read_order(const toml_section& root, const std::vector<variable_label>& labels) {
    std::vector<Eigen::Index> all(labels.size());
    std::iota(all.begin(), all.end(), 0);
    if (root.find("order") == nullptr) return all;
    std::vector<Eigen::Index> places;
    if (const toml::array* const names = root.at("order").as_array()) {
        for (const toml::node& each : *names)
            places.push_back(std::ranges::find(labels, each.value_or(std::string{}), &variable_label::name) -
                             labels.begin());
    }
    if (!std::ranges::is_permutation(places, all)) root.refuse("order", "a list with the name of each variable once");
    return places;
}

site_steepness read_steepness(const toml_section& section, const std::vector<variable_label>& variables) {
    section.allow_only({"yearly", "fifty_years"});
    const site_steepness found{section.positive_number("yearly"), section.positive_number("fifty_years")};
    if (!(found.fifty_years >= found.yearly && found.fifty_years < 1))
        section.refuse("fifty_years", "at least as large as yearly, and below 1");
    if (!height_unit_for_steepness(variables))
        section.fail("[steepness] needs a wave height and a period in seconds, with names such as Hs and Tp");
    return found;
}

toml::table parse_toml(const decoded_text& file) {
    try {
        // Text pasted from a document brings no-break spaces, which look like any other.
        return toml::parse(replaced(file.text, "\xC2\xA0", " "));
    } catch (const toml::parse_error& error) {
        std::istringstream lines{file.text};
        std::string line;
        for (toml::source_index k = 0; k < error.source().begin.line; ++k) std::getline(lines, line);
        const char* const advice = file.has_unread_letters
                                       ? "The file is not Unicode: save it as UTF-8."
                                       : "Text and formulas go in straight quotes, and the decimal mark is the point.";
        throw input_error{text(file.name, ":", error.source().begin.line, ": this is not TOML: ", error.description(),
                               "\n    ", line.substr(0, 200), "\n  ", advice)};
    }
}

}  // namespace detail

joint_model read_model(const decoded_text& file) {
    detail::check_model_text(file);
    const toml::table table = detail::parse_toml(file);
    detail::check_model_size(table, file.name);
    const detail::toml_section root{table, file.name};
    if (root.find("format") != nullptr && detail::toml_section::number_in(root.at("format")) != 1.0)
        root.refuse("format", "1, the only one that this version reads");
    root.allow_only({"format", "title", "state_hours", "order", "steepness", "variable", "joint", "component"});
    std::vector<detail::model_variable> variables;
    const detail::file_distribution distribution = detail::read_distribution(root, variables);
    model_description description{.places = detail::read_order(root, detail::labels_of(variables))};
    for (const Eigen::Index each : description.places) {
        description.variables.push_back(variables[detail::to_size(each)].label);
        description.symbols.push_back(variables[detail::to_size(each)].symbol);
    }
    if (root.find("state_hours") != nullptr) description.state_hours = root.positive_number("state_hours");
    if (root.find("steepness") != nullptr)
        description.steepness = detail::read_steepness(root.section("steepness"), description.variables);
    description.title = root.string_or_empty("title");
    if (file.has_unread_letters)
        add_diagnostic(
            description,
            detail::warning(codes::encoding_guessed,
                            file.name + ": the file is not UTF-8, so some of its letters could not be read"));
    if (file.text.starts_with(detail::text("# ", forced_mark)))
        add_diagnostic(
            description,
            detail::warning(
                codes::forced_model,
                file.name + ": the model was fitted by force, and its opening comments say why it may be wrong"));
    detail::model_operations operations =
        std::visit([](const auto& each) { return detail::operations_of(each); }, distribution);
    if (detail::are_linear_normals(variables)) detail::prefer_closed_form(operations);
    return {std::move(operations), std::move(description)};
}

joint_model read_model(const std::filesystem::path& path) { return read_model(read_text(path, largest_model_bytes)); }

}  // namespace buffered_contours
