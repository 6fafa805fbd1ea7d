#include <buffered_contours/io/exports.hpp>
#include <buffered_contours/io/figures.hpp>
#include <buffered_contours/io/record.hpp>

#include <boost/property_tree/xml_parser.hpp>

#include <Eigen/Geometry>

#include "../support/models.hpp"

namespace writers_test {

using contour_list = std::vector<bc::convex_contour<Eigen::Dynamic>>;
using labels = std::vector<bc::variable_label>;

/// Boxes from -beta to beta, and the buffered ones.
contour_list boxes(Eigen::Index n) {
    const bc::multivariate_normal<Eigen::Dynamic> standard{Eigen::VectorXd::Zero(n), Eigen::MatrixXd::Identity(n, n)};
    return bc::contours(standard, {{1e-3}}, bc::automatic{}, {.directions = static_cast<std::size_t>(2 * n)});
}

std::string svg_of(const labels& variables, const bc::figure_options& options) {
    std::ostringstream out;
    bc::write_svg(out, variables, boxes(std::ssize(variables)), options);
    return out.str();
}

/// The figure's elements of one name, as an XML parser finds them.
std::vector<boost::property_tree::ptree> elements(const std::string& svg, const std::string& name) {
    std::istringstream in{svg};
    boost::property_tree::ptree tree;
    boost::property_tree::read_xml(in, tree);
    std::vector<boost::property_tree::ptree> found;
    for (const auto& [tag, element] : tree.get_child("svg")) {
        if (tag == name) found.push_back(element);
    }
    return found;
}

std::string texts_of(const std::string& svg) {
    std::string all;
    for (const auto& each : elements(svg, "text"))
        all += (each.get("<xmlattr>.transform", "").empty() ? "|" : "|upward ") + each.data();
    return all + "|";
}

std::string pixels(double value) { return bc::detail::text(std::round(10 * value) / 10); }

TEST_SUITE("io") {
    TEST_CASE("a CSV reads back to the same bits, and its headings stay text") {
        const labels variables{{"=cmd|\"x\", y", "m"}, {"y", ""}};
        const contour_list one{boxes(2).front()};
        std::ostringstream out;
        bc::write_csv(out, variables, one);
        CHECK(out.str().starts_with("\"'=cmd|\"\"x\"\", y (m)\",y\n"));
        const bc::record back = bc::read_record(bc::decode_text(out.str(), ""));
        CHECK(back.variables == variables);
        CHECK(back.points.col(0) == one[0].vertices()[0]);
        bc::write_csv(out, variables, boxes(2));
        CHECK_CONTAINS(out.str(), ",buffered,0.001\n");
    }

    TEST_CASE("a figure has the height upward, round ticks, the paper's colours, and the user's words as text") {
        const std::string svg =
            svg_of({{"T</text><script>", "s&\x01"}, {"Hs", "m"}}, {.title = "a < b \xFF", .state_hours = 8.766});
        for (const char* const words : {"|upward Hs (m)|", "|T</text><script> (s&�)|", "|a < b �|",
                                        "|-4|-3|-2|-1|0|1|2|3|4|", "|1-year classical|1-year buffered|"}) {
            CHECK_CONTAINS(texts_of(svg), words);
        }
        CHECK(elements(svg, "polygon").at(0).get<std::string>("<xmlattr>.stroke") == "#909090");
        CHECK(elements(svg, "polygon").at(1).get<std::string>("<xmlattr>.stroke") == "#000000");
    }

    TEST_CASE("many observations stay under a megabyte, and one that stands alone is drawn") {
        bc::point_set<Eigen::Dynamic> points(2, 150'000);
        bc::random_stream random{1, 0};
        for (double& each : points.reshaped()) each = 7.4 * random.uniform() - 3.7;
        points.rightCols(1) << 3.8, 3.8;
        const std::string svg = svg_of({{"a", ""}, {"b", ""}}, {.observations = points});
        CHECK(svg.size() < 1'000'000);
        const auto frame = elements(svg, "rect").at(1).get_child("<xmlattr>");
        const double x = frame.get<double>("x") + frame.get<double>("width") * 7.8 / 8;
        const double y = frame.get<double>("y") + frame.get<double>("height") * 0.2 / 8;
        CHECK(svg.find("M" + pixels(x) + " " + pixels(y) + "h") != std::string::npos);
    }

    TEST_CASE("more variables give a panel for each pair, and slices a panel for each value") {
        CHECK(elements(svg_of({{"a", ""}, {"b", ""}, {"c", ""}, {"d", ""}}, {}), "polygon").size() == 2 * 6);
        std::ostringstream out;
        const labels variables{{"Hs", "m"}, {"T", "s"}, {"U", "m/s"}};
        // Beta is 3.09, and the buffered radius 3.37.
        bc::write_svg(out, variables, boxes(3), {2, {0, 3.2, 5}}, {});
        CHECK(elements(out.str(), "polygon").size() == 3);
        CHECK_CONTAINS(texts_of(out.str()), "|U = 5 m/s: outside the contours|");
        CHECK_REFUSED(bc::write_svg(out, variables, boxes(3), {2, {9}}, {}), "no slice cuts a contour");
    }

    TEST_CASE("a mesh is closed, faces outward, and has the contour's volume") {
        std::stringstream file;
        bc::write_ply(file, {{"a\nend_header", ""}, {"b", ""}, {"c", ""}}, contour_list{boxes(3).front()});
        CHECK_CONTAINS(file.str(), "element vertex 8\n");
        CHECK_CONTAINS(file.str(), "element face 12\n");
        file.seekg(static_cast<std::streamoff>(file.str().find("\nend_header\n") + 12));
        std::array<Eigen::Vector3d, 8> vertices;
        std::array<std::size_t, 4> row{};
        for (Eigen::Vector3d& each : vertices) file >> each[0] >> each[1] >> each[2] >> row[0] >> row[1] >> row[2];
        double volume = 0;
        while (file >> row[0] >> row[1] >> row[2] >> row[3])
            volume += vertices.at(row[1]).dot(vertices.at(row[2]).cross(vertices.at(row[3]))) / 6;
        CHECK_RELATIVE(volume, std::pow(2 * testing::beta_of(1e-3), 3), 1e-12);
    }
}

}  // namespace writers_test
