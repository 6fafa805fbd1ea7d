#pragma once

#include <buffered_contours/core/detail/units.hpp>

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "read/record/record_part.hpp"

// Several files give the same variables, in one unit each.
namespace buffered_contours::detail {

/// The heading of the first file that has any. If the files' units differ, it is that of one in metres or the like, and
/// failing that of the first with a unit.
inline variable_label shared_label(std::span<const record_part> parts, std::size_t variable) {
    const auto first = std::ranges::find_if(parts, &record_part::has_header);
    variable_label label = (first == parts.end() ? parts.front() : *first).rows.variables[variable];
    for (const record_part& part : parts) {
        const variable_label& own = part.rows.variables[variable];
        if (!has_unit(label) && !own.unit.empty()) {
            label.unit = own.unit;
        } else if (unit_of(own) != nullptr && (!has_unit(label) || (unit_of(own)->in_base == 1 &&
                                                                    conversion_factor(own, label).value_or(1) != 1))) {
            label = own;
        }
    }
    return label;
}

inline void convert_part(record_part& part, std::size_t variable, const variable_label& label,
                         std::vector<diagnostic>& diagnostics) {
    const variable_label& own = part.rows.variables[variable];
    const auto factor = conversion_factor(own, label);
    if (!factor) {
        throw input_error{text(part.name, ": its \"", own.heading(), "\" cannot be converted to the \"",
                               label.heading(),
                               "\" of another file; the files must hold the same variables in units of the same kind")};
    }
    if (*factor == 1) return;
    for (double& each : part.rows.values[variable]) each *= *factor;
    if (part.table) {
        for (auto* const each : {&part.table->lower, &part.table->upper, &part.table->centres})
            each->row(to_index(variable)) *= *factor;
    }
    diagnostics.push_back(note(codes::units_converted,
                               text(part.name, ": \"", own.heading(), "\" is converted to ", unit_of(label)->symbol)));
}

/// Converts the parts, and gives their labels. Throws input_error if their columns are not the same things.
inline std::vector<variable_label> convert_to_shared_units(std::span<record_part> parts,
                                                           std::vector<diagnostic>& diagnostics) {
    const auto first = std::ranges::find_if(parts, &record_part::has_header);
    std::vector<variable_label> labels;
    for (std::size_t k = 0; k < parts.front().rows.variables.size(); ++k) {
        const variable_label& label = labels.emplace_back(shared_label(parts, k));
        const bool has_odd_unit = std::ranges::any_of(parts, [&](const record_part& each) {
            return unit_of(each.rows.variables[k]) != nullptr && unit_of(each.rows.variables[k])->in_base != 1;
        });
        for (record_part& part : parts) {
            if (part.has_header && !are_synonyms(part.rows.variables[k], first->rows.variables[k])) {
                throw input_error{text(part.name, ": its \"", part.rows.variables[k].heading(),
                                       "\" cannot be joined to \"", first->rows.variables[k].heading(), "\" of ",
                                       first->name, "; the files must hold the same variables")};
            }
            convert_part(part, k, label, diagnostics);
            if (!has_odd_unit || has_unit(part.rows.variables[k])) continue;
            diagnostics.push_back(severe(
                codes::column_in_doubt,
                text(part.name, ": \"", part.rows.variables[k].name, "\" has no unit, and is taken to be in that of \"",
                     label.heading(), "\"; add its unit to the heading")));
        }
    }
    return labels;
}

/// The cells of all the files, but of a table that is given twice only once. Throws input_error unless all are tables
/// of counts, or all of shares.
inline scatter_table joined_tables(std::span<record_part> parts, row_ledger& ledger) {
    scatter_table all;
    for (record_part& part : parts) {
        const auto is_same = [&](const record_part& each) {
            return each.table && part.table && each.table->weights.size() == part.table->weights.size() &&
                   each.table->weights == part.table->weights && each.table->centres == part.table->centres;
        };
        if (std::any_of(parts.data(), &part, is_same))
            std::ranges::fill(part.rows.faults,
                              ledger.reason(codes::rows_repeated, "the scatter table repeats another"));
        part.rows.drop_faulty(ledger, [](std::size_t) { return true; });
        if (part.rows.size() == 0) continue;
        if (!part.table || (all.weights.size() > 0 && part.table->counts_states != all.counts_states))
            throw input_error{
                part.name +
                ": records, scatter tables of counts and scatter tables of shares cannot be joined to each other"};
        const Eigen::Index more = part.table->weights.size();
        for (const auto member : {&scatter_table::lower, &scatter_table::upper, &scatter_table::centres}) {
            (all.*member).conservativeResize(part.table->lower.rows(), all.weights.size() + more);
            (all.*member).rightCols(more) = *part.table.*member;
        }
        all.weights.conservativeResize(all.weights.size() + more);
        all.weights.tail(more) = part.table->weights;
        all.counts_states = part.table->counts_states;
    }
    return all;
}

}  // namespace buffered_contours::detail
