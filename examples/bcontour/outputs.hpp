#pragma once

#include <buffered_contours/io/study.hpp>

#include "arguments.hpp"
#include "findings.hpp"
#include "output_files.hpp"

namespace bcontour {

namespace bc = buffered_contours;

/// Writes the CSV files, the figure, the mesh and the report, if they are asked for.
void write_contours(const bc::study& found, const arguments& given, output_files& files);

void write_figure(const reliability_findings& found, const arguments& given, output_files& files);
void write_figure(const audit_findings& found, const arguments& given, output_files& files);

std::string json_text(const bc::study& found, const arguments& given);
std::string json_text(const reliability_findings& found, const arguments& given);
std::string json_text(const audit_findings& found, const arguments& given);

/// For a person.
std::string table_text(const bc::study& found, const arguments& given);
std::string table_text(const reliability_findings& found, const arguments& given);
std::string table_text(const audit_findings& found, const arguments& given);

/// In columns, the first row as wide as any.
std::string aligned(std::span<const std::vector<std::string>> rows);

/// "Hs = 9.5 m, T = 11 s".
std::string point_text(const Eigen::VectorXd& point, const std::vector<bc::variable_label>& variables);

}  // namespace bcontour
