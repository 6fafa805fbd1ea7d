#include "write/escaping.hpp"

#include <toml++/toml.h>
#include <utf8.h>
#include <pugixml.hpp>

#include <sstream>

namespace buffered_contours::detail {
namespace {

std::string printed(const pugi::xml_node& node) {
    struct collector : pugi::xml_writer {
        std::string all;
        void write(const void* data, std::size_t size) override { all.append(static_cast<const char*>(data), size); }
    } writer;
    node.print(writer, "", pugi::format_raw);
    return writer.all;
}

}  // namespace

std::string printable(std::string_view words) {
    std::u32string letters = utf8::utf8to32(utf8::replace_invalid(words));
    for (char32_t& each : letters) {
        if (each == '\n' || each == '\t' || each == '\r') each = ' ';
        // XML cannot hold these, even when they are escaped.
        if (each < ' ' || each == 0x7F || each == 0xFFFE || each == 0xFFFF) each = 0xFFFD;
    }
    return utf8::utf32to8(letters);
}

std::string xml_text(std::string_view words) {
    pugi::xml_document document;
    pugi::xml_node content = document.append_child(pugi::node_pcdata);
    content.set_value(printable(words).c_str());
    return printed(content);
}

std::string xml_attribute(const char* name, std::string_view value) {
    pugi::xml_document document;
    pugi::xml_node element = document.append_child("a");
    element.append_attribute(name).set_value(printable(value).c_str());
    const std::string whole = printed(element);
    // Between "<a" and "/>".
    return whole.substr(2, whole.size() - 4);
}

std::string toml_string(std::string_view words) {
    std::ostringstream quoted;
    quoted << toml::toml_formatter{toml::value<std::string>{printable(words)},
                                   toml::format_flags::allow_unicode_strings};
    return quoted.str();
}

std::string csv_text(std::string words) {
    const std::size_t first = words.find_first_not_of(" \t\r\n");
    if (first != std::string::npos && std::string_view{"=+-@"}.find(words[first]) != std::string_view::npos)
        words.insert(0, "'");
    if (words.find_first_of(",;\"\t\r\n") == std::string::npos) return words;
    std::string quoted = "\"";
    for (const char each : words) quoted.append(each == '"' ? 2 : 1, each);
    return quoted + '"';
}

}  // namespace buffered_contours::detail
