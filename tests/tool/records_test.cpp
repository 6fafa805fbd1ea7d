#include "workspace.hpp"

namespace records_test {

using testing::level_of;
using testing::workspace;

/// Writes r.csv: three-hourly North Atlantic states with their times.
void make_record(const workspace& here, const std::string& samples = "6000") {
    REQUIRE(here.run("sample --model north_atlantic.toml --state-hours 3 --start 2001-01-01 --csv r.csv --samples " +
                     samples)
                .status == 0);
}

TEST_SUITE("tool") {
    TEST_CASE("inspect accounts for every row, of a file, a gzipped file or standard input") {
        const workspace here;
        here.write("r.csv",
                   "time,dir,Hs (m),Tz (s)\n2020-01-01 00:00,99,1,5\n2020-01-01 03:00,10,99,6\n2020-01-01 "
                   "06:00,20,3,7\n2020-01-01 09:00,20,2,9\n");
        REQUIRE(here.run("--version && gzip -k r.csv && head -c 60 r.csv.gz >cut.gz && true").status == 0);
        for (const std::string source : {"r.csv", "r.csv.gz", "- <r.csv", "- <r.csv.gz"}) {
            const auto result = here.result_of("inspect --data " + source);
            CHECK(result["rows_read"] == 4);
            CHECK(result["rows_used"] == 3);
            CHECK(result["state_hours"] == 3);
            CHECK(result["variables"][1] ==
                  nlohmann::json{{"name", "Tz"}, {"unit", "s"}, {"min", 5}, {"max", 9}, {"mean", 7}});
            CHECK(result["dropped"][0]["count"] == 1);
        }
        const testing::outcome shown = here.run("inspect --data r.csv r.csv.gz");
        CHECK_CONTAINS(shown.out, "3 rows where the time and the values repeat");
        CHECK_CONTAINS(shown.errors, R"x(using the columns "Hs (m)" and "Tz (s)")x");
        here.check_refusal("inspect --data cut.gz", "cut.gz: the gzipped file is damaged or cut short");
    }

    TEST_CASE("what a flag would settle is refused with that flag's name") {
        const workspace here;
        here.write("r.csv", "date,Hs,Tz\n01/02/2020,1,5\n02/02/2020,2,6\n");
        here.check_refusal("inspect --data r.csv", "--day-first or --month-first");
        CHECK(here.result_of("inspect --data r.csv --day-first")["state_hours"] == 24);
        here.write("r.csv", "a,b,c\n1,2,3\n");
        here.check_refusal("inspect --data r.csv", "--columns");
        here.check_refusal("contour --data r.csv --columns a,b --return-period 1", "needs --state-hours");
    }

    TEST_CASE("a fit to a model's sample gives back that model's contour") {
        const workspace here;
        make_record(here, "30000");
        const auto expected = testing::reference_table("north_atlantic");
        const auto result = here.result_of(
            "contour --data r.csv --recipe dnv-hs-tz --fix Hs.location=0.8888 --fix t.mu.a=0.1 --return-period 0.5");
        CHECK(result["warnings"].empty());
        CHECK(result["fit"]["variables"][1]["parameters"]["mu"]["coefficients"]["a"] == 0.1);
        CHECK_RELATIVE(level_of(result, 0, 0), expected[0][1], 0.015);
        CHECK_RELATIVE(level_of(here.result_of("contour --data r.csv --return-period 0.5"), 1, 0), expected[0][2],
                       0.03);
        here.check_refusal("contour --data r.csv --return-period 1 --fix Hs.location=0",
                           "it has scale, shape and exponent");
        here.check_refusal("contour --data r.csv --return-period 1 --recipe dnv-hs-wind",
                           "is for a wave height and a wind speed");
    }

    TEST_CASE("the model file that fit writes gives the very same contours, whatever the names and the order") {
        const workspace here;
        make_record(here);
        here.write("odd.csv",
                   boost::replace_first_copy(here.read("r.csv"), "Hs (m),T (s)", R"x("høyde ""H"" \ (m)",exp (s))x"));
        for (const std::string source :
             {"r.csv", "r.csv --recipe dnv-hs-tz --marginal-fit moments", "odd.csv --columns 3,2"}) {
            REQUIRE(here.run("fit --output m.toml --data " + source).status == 0);
            CHECK_CONTAINS(here.read("m.toml"), "# rows used: 6000");
            const auto direct = here.result_of("contour --return-period 1,50 --data " + source);
            const auto stored = here.result_of("contour --return-period 1,50 --model m.toml");
            CHECK(direct["contours"] == stored["contours"]);
            CHECK(direct["variables"][1]["name"] == stored["variables"][1]["name"]);
        }
        CHECK(here.run("sample --model m.toml --samples 1 --csv -").out.starts_with("exp (s),"));
        here.check_refusal("fit --data r.csv --output r.csv", "must differ from --data");
    }

    TEST_CASE("the report stands alone, has every part, and keeps a file's text as text") {
        const workspace here;
        make_record(here);
        here.write("<i>.csv",
                   boost::replace_first_copy(here.read("r.csv"), "Hs (m)", "<script>alert&lt;</script> (m)"));
        const std::string command =
            "contour --data '<i>.csv' --return-period 1,50 --resamples 19 --steepness dnv-tz --at-periods 9 --report "
            "r.html --design-csv d.csv";
        const auto result = here.result_of(command);
        const std::string page = here.read("r.html");
        for (const char* const part :
             {"90% confidence bands", "The marginal's tail", "Dependence functions", "Design sea states", "at T = 9",
              "the record is short", "bcontour contour --data '&lt;i&gt;.csv' --return-period 1,50",
              "buffered_contours 0.", "&lt;script&gt;alert&amp;lt;"})
            CHECK_MESSAGE(page.find(part) != std::string::npos, part);
        for (const char* const part : {"<script>", "<i>", "src=", "href=", "nan"})
            CHECK_MESSAGE(page.find(part) == std::string::npos, part);
        const auto& band = result["contours"][2]["band"];
        CHECK(band["lower"][0] < level_of(result, 2, 0));
        CHECK(band["upper"][0] > level_of(result, 2, 0));
        // Four contours, each with two peaks, eight points and one period.
        CHECK(std::ranges::count(here.read("d.csv"), '\n') == 1 + 4 * 11);
        here.check_refusal("contour --data r.csv --return-period 1 --steepness dnv", "use dnv-tz or dnv-tp");
    }

    TEST_CASE("storm contours say that they count storms") {
        const workspace here;
        make_record(here, "30000");
        const auto result = here.result_of("contour --data r.csv --method storms --return-period 0.5");
        CHECK(result["contours"][0]["counts"] == "storms");
        // Independent states are each a storm of their own.
        CHECK_RELATIVE(level_of(result, 0, 0), testing::reference_table("north_atlantic")[0][1], 0.04);
        CHECK_CONTAINS(here.run("contour --data r.csv --method storms --return-period 1").out, "It counts storms");
    }
}

TEST_SUITE("data") {
    TEST_CASE("four NDBC years with four headers make one record, in any order") {
        const workspace here;
        std::string forward;
        std::string backward;
        for (const std::string year : {"1990", "2000", "2005", "2007"}) {
            const std::string file =
                " '" +
                std::filesystem::absolute(testing::data_folder() / ("formats/ndbc_44005_" + year + ".txt")).string() +
                "'";
            forward += file;
            backward.insert(0, file + file);
        }
        const auto result = here.result_of("contour --return-period 1 --data" + forward);
        CHECK(result["rows_used"] == 7966 + 7685 + 4339 + 5522);
        CHECK(result["contours"] == here.result_of("contour --return-period 1 --data" + backward)["contours"]);
    }
}

}  // namespace records_test
