#pragma once

#include <buffered_contours/io/tables.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <algorithm>
#include <functional>
#include <ostream>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "write/figures/panel.hpp"

namespace buffered_contours::detail {

inline constexpr std::string_view report_style = R"(
body { font: 15px/1.45 Helvetica, Arial, 'Liberation Sans', sans-serif; color: #222; background: #fff; max-width: 56em; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.6em; margin-bottom: .2em } h1, p { overflow-wrap: anywhere }
h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 2px solid #222 } h3 { font-size: 1em; margin-bottom: .2em }
table { border-collapse: collapse; margin: .6em 0; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .2em 1.1em .2em 0; border-bottom: 1px solid #e4e4e4 }
th { border-color: #888; vertical-align: bottom } td:first-child { white-space: nowrap }
svg { max-width: 100%; height: auto; display: block; margin: .8em 0 } .table { overflow-x: auto }
.values td, .levels td { white-space: nowrap } .values td:nth-child(2) { font-weight: bold }
.verdict { padding: .6em 1em; border: 1px solid #888 } .verdict.severe { border: 4px double #a00; font-weight: bold; background: #fdecea }
.diagnostics td:nth-child(2) { white-space: nowrap } .diagnostics td:nth-child(n+3), .account td + td { overflow-wrap: anywhere }
.diagnostics td:nth-child(4) { width: 30% } td.severe { font-weight: bold } td.note { color: #555 }
.coverage th, .coverage td { text-align: right; padding: .05em .5em }
td.partial { background: #ddd } td.scant { background: #666; color: #fff }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(20em, 100%), 1fr)); gap: 0 2em }
summary { cursor: pointer; margin: .4em 0 } pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f4f4; padding: .6em }
.control { font-size: .85em } label.control { margin-right: 1.2em; white-space: nowrap; display: inline-block }
#tip { position: fixed; pointer-events: none; background: #222; color: #fff; padding: .3em .6em; font-size: .85em; white-space: pre }
@page { size: A4; margin: 16mm }
@media print {
  body { font-size: 9pt; margin: 0; padding: 0; max-width: none; print-color-adjust: exact }
  .control, label.control, #tip, details:not([open]) { display: none } .table { overflow: visible } svg { max-height: 125mm; width: auto }
  svg, tr, .design { break-inside: avoid } h2, h3, h2 + p, h3 + p { break-after: avoid }
}
)";

/// It holds no text of the user's, and reads that from the page as text alone. It adds the controls, so that a page
/// without scripts has no dead ones.
inline constexpr std::string_view report_script = R"js(
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const numbers = (text) => text.split(/[ ,]/).map(Number);

// An apostrophe keeps a spreadsheet from running a cell as a formula.
const csvCell = (text) => '"' + (/^\s*[=+@-]/.test(text) && isNaN(text) ? "'" : "") + text.replaceAll('"', '""') + '"';
for (const table of document.querySelectorAll("table")) {
  const button = make("button", { className: "control", textContent: "Save as CSV" });
  button.onclick = () => {
    const lines = [...table.rows].map((row) => [...row.cells].map((cell) => csvCell(cell.textContent)).join(",") + "\r\n");
    const link = make("a", { download: table.dataset.name.replace(/[^\w.]+/g, "-") + ".csv" });
    link.href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
    link.click();
  };
  table.after(button);
}

for (const figure of document.querySelectorAll("svg")) {
  const lines = [...figure.querySelectorAll("[data-contour]")];
  const names = new Set(lines.map((line) => line.dataset.contour));
  // A panel of one contour has nothing to uncover.
  const panels = figure.querySelectorAll("[data-ranges]").length;
  const isCrowded = panels === 0 || figure.querySelectorAll("[points][data-contour]").length > panels;
  for (const name of names.size > 1 && isCrowded ? names : []) {
    const box = make("input", { type: "checkbox", checked: true });
    box.onchange = () => {
      for (const line of lines.filter((each) => each.dataset.contour === name)) line.style.display = box.checked ? "" : "none";
    };
    const label = make("label", { className: "control" });
    label.append(box, " " + name);
    figure.before(label);
  }
}

// The nearest place on a contour that is shown, within so many of the figure's pixels.
function nearest(figure, at, within) {
  let best = null;
  for (const line of figure.querySelectorAll("[points][data-contour]")) {
    if (line.style.display === "none") continue;
    const points = [...line.points];
    if (line.tagName === "polygon") points.push(...points.slice(0, 1));
    for (let k = 1; k < points.length; ++k) {
      const from = points[k - 1], dx = points[k].x - from.x, dy = points[k].y - from.y;
      const along = Math.max(0, Math.min(1, ((at.x - from.x) * dx + (at.y - from.y) * dy) / (dx * dx + dy * dy) || 0));
      const x = from.x + along * dx, y = from.y + along * dy, distance = Math.hypot(x - at.x, y - at.y);
      if (distance < (best ? best.distance : within)) best = { line, x, y, distance };
    }
  }
  return best;
}

const tip = document.body.appendChild(make("div", { id: "tip", hidden: true }));
document.onpointermove = (event) => {
  const figure = event.target.closest?.("svg");
  const at = figure && new DOMPoint(event.clientX, event.clientY).matrixTransform(figure.getScreenCTM().inverse());
  const found = figure && nearest(figure, at, 12);
  tip.hidden = !found;
  if (!found) return;
  // A panel's frame is drawn before its contours.
  let frame = found.line;
  while (!frame.dataset.ranges) frame = frame.previousElementSibling;
  const panel = frame.dataset, { x: left, y: top, width, height } = frame.getBBox();
  const [x0, x1, y0, y1] = numbers(panel.ranges);
  // To about a thousandth of the axis, which is as well as the figure knows it.
  const value = (low, high, part) => (low + part * (high - low)).toFixed(Math.max(0, Math.min(20, Math.round(3 - Math.log10(high - low)))));
  tip.textContent = [found.line.dataset.contour, panel.upward + ": " + value(y0, y1, 1 - (found.y - top) / height),
                     panel.across + ": " + value(x0, x1, (found.x - left) / width)].join("\n");
  tip.style.left = Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20) + "px";
  tip.style.top = event.clientY + 14 + "px";
};
)js";

/// Whatever it is given is escaped, but for the figures, which escape their own text. A style is a class of the page's.
class html_page {
public:
    /// For the cell in this row and column. Empty for none.
    using cell_style = std::function<std::string_view(std::size_t row, std::size_t column)>;

    /// The page gives these files by their names alone, since it is sent to others.
    html_page(std::ostream& out, std::vector<std::string> files) : out_{&out}, files_{std::move(files)} {
        // A command line has its apostrophes escaped.
        for (const std::string& each : std::vector{files_}) files_.push_back(replaced(each, "'", R"('\'')"));
        std::ranges::sort(files_, std::greater{}, &std::string::size);
    }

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

    void element(std::string_view tag, std::string words, std::string_view style = {}) const {
        for (std::size_t k = 0; k < files_.size() && words.find_first_of("/\\") != std::string::npos; ++k) {
            if (file_name_in(files_[k]) != files_[k]) words = replaced(words, files_[k], file_name_in(files_[k]));
        }
        *out_ << opening(tag, style) << xml_text(words) << "</" << tag << '>'
              << (tag == "td" || tag == "th" ? "" : "\n");
    }

    /// The name is that of the file when it is saved.
    void table(std::string_view name, const text_table& rows, std::string_view style = {},
               const cell_style& style_of = {}) const {
        *out_ << opening("div", text("table ", style)) << "<table" << xml_attribute("data-name", name) << ">\n<thead>";
        for (std::size_t k = 0; k < rows.size(); ++k) {
            *out_ << "<tr>";
            for (std::size_t j = 0; j < rows[k].size(); ++j)
                element(k == 0 ? "th" : "td", rows[k][j], k > 0 && style_of ? style_of(k, j) : "");
            *out_ << (k == 0 ? "</tr></thead>\n" : "</tr>\n");
        }
        *out_ << "</table></div>\n";
    }

    /// One that is too long to print. It is closed until it is opened, and nothing if it is empty.
    void long_table(const std::string& title, const text_table& rows) const {
        if (rows.empty()) return;
        *out_ << "<details>";
        element("summary", title);
        table(title, rows, "levels");
        *out_ << "</details>\n";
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
    std::vector<std::string> files_;
};

}  // namespace buffered_contours::detail
