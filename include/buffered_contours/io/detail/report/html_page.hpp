#pragma once

#include <buffered_contours/io/detail/report/page_assets.hpp>
#include <buffered_contours/io/detail/svg/panel.hpp>
#include <buffered_contours/io/tables.hpp>

#include <functional>
#include <ostream>
#include <sstream>
#include <string>
#include <string_view>

namespace buffered_contours::detail {

/// Whatever it is given is escaped, but for the figures, which escape their own text. A style is a class of the page's.
class html_page {
public:
    /// For the cell in this row and column. Empty for none.
    using cell_style = std::function<std::string_view(std::size_t row, std::size_t column)>;

    explicit html_page(std::ostream& out) : out_{&out} {}

    /// The policy forbids every request.
    void whole(const std::string& title, const std::function<void()>& fill) const {
        *out_ << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                 "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                 "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                 "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n";
        element("title", title);
        *out_ << "<style>" << report_style << "</style>\n</head>\n<body>\n";
        element("h1", title);
        fill();
        *out_ << "<script type=\"module\">" << report_script << "</script>\n</body>\n</html>\n";
    }

    void element(std::string_view tag, std::string_view words, std::string_view style = {}) const {
        *out_ << opening(tag, style) << xml_text(words) << "</" << tag << '>'
              << (tag == "td" || tag == "th" ? "" : "\n");
    }

    /// The name is that of the file when it is saved.
    void table(std::string_view name, const text_table& rows, std::string_view style = {},
               const cell_style& style_of = {}) const {
        *out_ << opening("div", text("table ", style)) << "<table data-name=\"" << xml_text(name) << "\">\n<thead>";
        for (std::size_t k = 0; k < rows.size(); ++k) {
            *out_ << "<tr>";
            for (std::size_t j = 0; j < rows[k].size(); ++j)
                element(k == 0 ? "th" : "td", rows[k][j], k > 0 && style_of ? style_of(k, j) : "");
            *out_ << (k == 0 ? "</tr></thead>\n" : "</tr>\n");
        }
        *out_ << "</table></div>\n";
    }

    void figure(const std::function<void(std::ostream&)>& draw) const {
        std::ostringstream drawn;
        draw(drawn);
        *out_ << drawn.view().substr(drawn.view().find("<svg"));
    }

    void group(std::string_view style, const std::function<void()>& fill) const {
        *out_ << opening("div", style) << '\n';
        fill();
        *out_ << "</div>\n";
    }

private:
    static std::string opening(std::string_view tag, std::string_view style) {
        return text("<", tag, style.empty() ? "" : text(" class=\"", style, "\""), ">");
    }

    std::ostream* out_;
};

}  // namespace buffered_contours::detail
