#include <buffered_contours/io/table_files.hpp>

#include "../support/models.hpp"

namespace contour_file_test {

bc::contour_file read(const std::string& text, const bc::contour_file_options& options = {}) {
    return bc::read_contour(bc::decoded_text{"c.csv", text}, {{"Hs", "m"}, {"T", "s"}}, options);
}

void check_triangle(const bc::contour_file& file) {
    REQUIRE(file.points.pieces.size() == 1);
    REQUIRE(file.points.pieces[0].size() == 3);
    CHECK(file.points.pieces[0][0] == testing::point2{1.5, 4});
    CHECK(file.points.pieces[0][2] == testing::point2{2, 12});
}

TEST_SUITE("io") {
    TEST_CASE("a contour's columns are found by name, in any order and layout") {
        for (const char* const text : {"Hs (m),T (s)\n1.5,4\n9,10\n2,12\n", "t;HS\n4;1,5\n10;9\n12;2\n",
                                       ",T,Hs,note\n0,4,1.5,a\n1,10,9,b\n2,12,2,c\n",
                                       "Zero-up-crossing period (s);Significant wave height (m)\n4;1.5\n10;9\n12;2\n",
                                       "# made by hand\nangle Tz Hs\n0 4 1.5\n1 10 9\n2 12 2"}) {
            CAPTURE(std::string{text});
            check_triangle(read(text));
            CHECK(read(text).warnings.empty());
        }
    }

    TEST_CASE("columns that no heading names go by their order, with a warning") {
        for (const char* const text :
             {"1.5,4\n9,10\n2,12\n", "x,y\n1.5,4\n9,10\n2,12\n", "y,Hs\n4,1.5\n10,9\n12,2\n"}) {
            check_triangle(read(text));
            CHECK_CONTAINS(testing::message_with(read(text).diagnostics, "columns-assumed"), " as T");
        }
        check_triangle(read("0,4,1.5\n1,10,9\n2,12,2\n", {.columns = {"3", "2"}}));
    }

    TEST_CASE("one contour is chosen from a file of several") {
        const std::string text =
            "Hs,T,kind,exceedance_probability\n1,1,classical,1e-4\n1,1,buffered,1e-5\n1.5,4,buffered,1e-4\n9,10,"
            "buffered,1e-4\n2,12,buffered,1e-4\n";
        check_triangle(read(text, {.kind = "buffered", .exceedance_probability = 1e-4}));
        CHECK_REFUSED(read(text, {.kind = "buffered"}),
                      "classical at 0.0001, buffered at 1e-05 and buffered at 0.0001");
        CHECK_REFUSED(read(text, {.kind = "iform"}), "choose one");
        CHECK_CODE(read("Hs,T\n1.5,4\n9,10\n2,12\n", {.kind = "iform"}).diagnostics, "contour-assumed");
    }

    TEST_CASE("a contour's file that is in doubt is refused with the reason") {
        CHECK_REFUSED(read("0,4,1.5\n1,10,9\n2,12,2\n"), "say which columns");
        CHECK_REFUSED(read("Hs,Tp,Tz\n1,4,3\n9,10,8\n2,12,9\n"), "several columns could be T");
        CHECK_NEAR(read("Hs (ft),T (s)\n10,4\n9,10\n2,12\n").points.pieces.at(0).at(0)[0], 3.048, 1e-12);
        CHECK_REFUSED(read("Hs (kn),T (s)\n1.5,4\n9,10\n2,12\n"), "a unit of another kind");
        CHECK_REFUSED(read("Hs,T\n1.5,4\n9,\n2,12\n1,9\n"), "c.csv:3: the point has no value for T");
        CHECK_REFUSED(read("Hs,T\n"), "no rows");
    }
}

}  // namespace contour_file_test
