#include "../support/records.hpp"

namespace scatter_test {

using testing::record_from;
using testing::severity_of;

TEST_SUITE("io") {
    TEST_CASE("a scatter table gives its weighted means however it is laid out") {
        for (const std::string table :
             {"Hs/Tp,4-6,6-8,8-10\n0-1,30,10,0\n1-2,5,20,5\n2-3,0,0,10\n",
              "Tp/Hs,4-6,6-8,8-10\n2.0-3.0 | 12.5%,0,0,10\n1.0-2.0 | 37.5%,5,20,5\n0.0-1.0 | 50%,30,10,0\n",
              "Tp (s) \\ Hs (m);0,5;1,5;2,5\n5;30;5;\n7;10;20;\n9;;5;10\n",
              (",\"(4, 6]\",\"(6, 8]\",\"(8, 10]\"\n\"(0.0, 1.0]\",30,10,0\n\"(1.0, 2.0]\",5,20,5\n\"(2.0, "
               "3.0]\",0,0,10\n"),
              "Site 7\n,Tp (s)\nHs (m),5,7,9,Total\n0.5,30,10,-,40\n1.5,5,20,5,30\n2.5,-,-,10,10\nTotal,35,30,15,80\n",
              "Tp,5,7,9\nHs,,,\n0.5,30,10,0\n1.5,5,20,5\n2.5,0,0,10\n",
              "Hs from,to,4 to 6,6 to 8,>8\n0,1,30,10,0\n1,2,5,20,5\n2,3,0,0,10\n",
              "Hs\\Tp\t<6\t<8\t<10\n<1\t30\t10\t0\n<2\t5\t20\t5\n<3\t0\t0\t10\n",
              "Hs/Tp    5    7    9\n  0.5   30   10\n  1.5    5   20    5\n  2.5             10\n",
              "5 7 9\n0.5 30 10 0\n1.5 5 20 5\n2.5 0 0 10\n", "0,5,7,9\n0.5,30,10,0\n1.5,5,20,5\n2.5,0,0,10\n",
              "Hs,Tp,how often\n0.5,5,30\n0.5,7,10\n0.5,9,0\n1.5,5,5\n1.5,7,20\n1.5,9,5\n2.5,5,0\n2.5,7,0\n2.5,9,10\n",
              "Hs,Tp,count\n0.5,5,30\n0.5,7,10\n1.5,5,5\n1.5,7,20\n1.5,9,5\n2.5,9,10\n",
              ",Hs,Tp,n\n0,0-1,4-6,30\n1,0-1,6-8,10\n2,1-2,4-6,5\n3,1-2,6-8,20\n4,1-2,8-10,5\n5,2-3,8-10,10\n"}) {
            INFO(table);
            bc::record found = record_from(table);
            found.state_hours = 3;
            CHECK_NEAR(summary_of(found, 0).mean, 90.0 / 80, 1e-12);
            CHECK_NEAR(summary_of(found, 1).mean, 520.0 / 80, 1e-12);
            CHECK_NEAR(bc::observed_years(found).value_or(0), 240 / 8766.0, 1e-12);
            CHECK((found.points.row(0).array() > 2 && found.points.row(1).array() > 8).count() == 10);
        }
    }

    TEST_CASE("rows with a count give their states, and any column may be named as the weights") {
        const bc::record found = testing::case_named("scatter_counts.csv");
        CHECK(found.points.cols() == 29'220);
        CHECK_NEAR(summary_of(found, 0).mean, 1.65217, 1e-5);
        CHECK(summary_of(record_from("Hs,Tp,a,b\n1,5,3,9\n3,7,1,9\n", {.weights = "a"}), 0).mean == 1.5);
        CHECK_REFUSED(record_from("Hs,Tp,a\n1,5,3\n3,7,-1\n", {.weights = "a"}),
                      "r.csv:3: a cell of the scatter table is \"-1\"");
        CHECK_REFUSED(record_from("Hs;Tp;a\n1;5;1.200\n3;7;80\n", {.weights = "a"}), "may have decimals or thousands");
        CHECK(record_from("Hs;Tp;a\n1;5;1 200\n3;7;80\n", {.weights = "a"}).points.cols() == 1280);
    }

    TEST_CASE("shares have no years unless they are given, and rounded ones warn of the tail") {
        const std::string rounded = "Hs/Tp,5,7,9\n0.5,37.5,12.5,0\n1.5,6.3,37.3,6.3\n2.5,0,0,0.1\n";
        bc::record found = record_from(rounded);
        found.state_hours = 3;
        CHECK_FALSE(bc::observed_years(found));
        CHECK(severity_of(found, "tail-rounded") == "severe");
        CHECK(bc::observed_years(record_from(rounded, {.years = 40})) == 40);
        CHECK(severity_of(record_from("Hs/Tp,5,7,9\n0.5,0.375,0.125,0\n1.5,0.063,0.373,0.0639912\n2.5,0,0,0.0000088\n"),
                          "tail-rounded") == "none");
    }

    TEST_CASE("a scatter table that can be read in two ways says so") {
        CHECK(severity_of(record_from("Hs/Tp,5,7,9\n1,30,10,0\n2,5,20,5\n3,0,0,10\n"), "scatter-table") == "warning");
        const std::string grouped = "Hs/Tp;5;7;9\n0-1;3,000;10;0\n1-2;5;20;5\n2-3;0;0;10\n";
        CHECK_REFUSED(record_from(grouped), "may have decimals or thousands");
        CHECK(record_from(grouped, {.decimal = bc::decimal_mark::point}).points.cols() == 3050);
        const std::string table = "Hs/Tp,4-6,6-8,8-10\n0-1,30,10,0\n1-2,5,20,5\n2-3,0,0,10\n";
        CHECK_REFUSED(record_from(table + table), "r.csv:6: a second scatter table");
        CHECK_REFUSED(record_from(table + "3-4,x,0,0\n"), "r.csv:5: a cell of the scatter table is \"x\"");
        CHECK_REFUSED(record_from("Hs/Tp,4-6,6-8,8-10\ncalm,9,1,0" + table.substr(18)),
                      "r.csv:2: the row has no class");
        CHECK(testing::records_from({table, table}).points.cols() == 80);
        CHECK(testing::records_from({table, table + "3-4,0,0,1\n"}).points.cols() == 161);
        CHECK_REFUSED(testing::records_from({table, "Hs,Tp\n1,5\n"}), "cannot be joined");
    }

    TEST_CASE("a record with decimal commas is no scatter table, whatever its digits") {
        bc::random_stream random{5, 0};
        const auto cell = [&](double low, double high) {
            const auto hundredths = static_cast<int>(100 * std::lerp(low, high, random.uniform()));
            return std::to_string(hundredths / 100) + "," + std::to_string(100 + std::abs(hundredths) % 100).substr(1);
        };
        for (int trial = 0; trial < 90; ++trial) {
            const char gap = std::string_view{";\t "}.at(static_cast<std::size_t>(trial % 3));
            std::string table = "Hs;Tp;level;MWD\n";
            for (int row = 0; row < 25; ++row) {
                for (const auto& [low, high] : {std::pair{1, 8}, {4, 18}, {-90, 90}, {0, 360}})
                    table.append(cell(low, high)).push_back(';');
                table.back() = '\n';
            }
            std::ranges::replace(table, ';', gap);
            CAPTURE(table);
            CHECK(record_from(table).rows_used() == 25);
        }
    }

    TEST_CASE("a record whose first row and first column happen to rise is no scatter table") {
        for (const std::string table :
             {"1,1.5,7,200\n2,1.6,8,0\n3,1.7,9,210\n4,1.2,6,0\n", ",0,1,2\n0,1.5,7,20\n1,1.6,8,10\n2,1.7,9,21\n"})
            CHECK_FALSE(record_from(table, {{"2", "3"}}).scatter);
    }
}

}  // namespace scatter_test
