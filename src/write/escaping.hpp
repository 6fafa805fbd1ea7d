#pragma once

#include <string>
#include <string_view>

// Users' text stays text, in each format that is written.
namespace buffered_contours::detail {

/// On one line, and with a replacement mark for control characters and for whatever is not UTF-8.
std::string printable(std::string_view words);

/// For the content of an element of XML or HTML.
std::string xml_text(std::string_view words);
/// With a space in front: ` name="value"`.
std::string xml_attribute(const char* name, std::string_view value);

/// With its quotes.
std::string toml_string(std::string_view words);

/// Quoted where it must be. An apostrophe keeps a spreadsheet from running it as a formula.
std::string csv_text(std::string words);

}  // namespace buffered_contours::detail
