#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/io/record.hpp>

#include <boost/algorithm/string/replace.hpp>

#include "../support/records.hpp"

namespace record_test {

using namespace std::string_literals;

using testing::record_from;

void check_usual(const std::string& bytes, const bc::record_options& options = {}) {
    CAPTURE(bytes);
    const bc::record found = record_from(bytes, options);
    REQUIRE(found.points.cols() == 3);
    CHECK(found.points == Eigen::MatrixXd{{1.5, 0.25, 3}, {7.25, 6, 9.5}});
}

std::string utf16(const std::string& ascii, bool big_endian) {
    std::string bytes;
    for (const char each : ascii) bytes += big_endian ? std::string{'\0', each} : std::string{each, '\0'};
    return bytes;
}

std::string plain() {
    return "time,Hs (m),Tz (s)\n2020-01-01 00:00,1.5,7.25\n2020-01-01 01:00,0.25,6\n2020-01-01 02:00,3,9.5\n";
}

std::string replaced(const std::string& text, const std::string& from, const std::string& to) {
    return boost::replace_all_copy(text, from, to);
}

TEST_SUITE("io") {
    TEST_CASE("a table reads the same in any encoding, with any line ends") {
        for (const std::string& bytes :
             {plain(), "\xEF\xBB\xBF" + plain(), "\xFF\xFE" + utf16(plain(), false), "\xFE\xFF" + utf16(plain(), true),
              replaced(plain(), "\n", "\r\n"), replaced(plain(), "\n", "\r"), replaced(plain(), "\n", "\n\n,,\n"),
              plain() + "\x1A"}) {
            check_usual(bytes);
            CHECK(record_from(bytes).variables == std::vector<bc::variable_label>{{"Hs", "m"}, {"Tz", "s"}});
        }
        const bc::record legacy = record_from(replaced(plain(), "Hs", "H\xF6he"), {{"höhe", "tz"}});
        CHECK(legacy.points == record_from(plain()).points);
        CHECK_CODE(legacy.diagnostics, "encoding-guessed");
        // Windows-1252's no-break space, and its dash for a missing value or for a minus sign.
        check_usual(replaced(plain(), "1.5", "1.5\xA0") + "2020-01-01 03:00,\x96,7\n");
        CHECK_THROWS_AS(record_from(replaced(plain(), "1.5",
                                             "\x96"
                                             "1.5")),
                        bc::input_error);
        CHECK_THROWS_WITH(record_from(utf16(plain(), false)), doctest::Contains("save it as UTF-8"));
    }

    TEST_CASE("a table reads the same with any separator, decimal mark and quoting") {
        for (const std::string separator : {";", "\t", "|", "   ", " ; "}) {
            check_usual(replaced(plain(), ",", separator));
            check_usual(replaced(replaced(plain(), ",", separator), ".", ","));
        }
        check_usual("\"Hs\n(m)\",\"Tz, mean\"\n\"1,5\",\"7,25\"\n\"0,25\",6\n3,\"9,5\"\n");
        check_usual("sep=;\nHs;Tz;\n+1.5;725e-2;\n.25;6.;\n3;9.5;");
    }

    TEST_CASE("titles, units, comments and footers are told from the rows") {
        check_usual("Buoy 7\nPosition,33.7,151.3\n\n" + plain());
        check_usual("# made by a program\n" + plain() + "# end\n");
        check_usual("1.5 7.25\n0.25 6\n3 9.5\n");
        check_usual(replaced(plain(), "6\n", "6\ntime,Hs (m),Tz (s)\n"));
        check_usual(plain() + "Mean,1.58,7.58\n");
        check_usual(replaced(plain(), "6\n", "6\nTotal,1.75,13.25\n"));
        check_usual(replaced(plain(), "(s)\n", "(s)\n#2019-12-31 23:00,9,9\n# checked, twice, today\n"));
        CHECK(record_from("Hs,Tz\n#DIV/0!,5\n1,6\n").rows_read == 2);
        CHECK_CONTAINS(testing::message_with(record_from(plain() + "Mean,1.58,7.58\n").diagnostics, "lines-skipped"),
                       "text below the table, from line 5");
        const std::string with_units = replaced(plain(), "Hs (m),Tz (s)", "Hs,Tz\nUTC,m,s");
        check_usual(with_units);
        CHECK(record_from(with_units).variables[1].heading() == "Tz (s)");
    }

    TEST_CASE("a first row that is unlike the rest is not taken for a title in silence") {
        const bc::record found = record_from(
            "Date/Time,Hs,Tz\nsoon,1,5\n2001-01-01 13:00,2,6\n2001-01-01 14:00,3,7\n2001-01-01 15:00,2,8\n");
        CHECK(found.points.cols() == 3);
        CHECK_CONTAINS(testing::message_with(found.diagnostics, "lines-skipped"),
                       "left out rows that start with \"soon\"");
        CHECK_CONTAINS(testing::message_with(
                           record_from("Hs,Tz,a,b,c,d\n1,5\n2,6,1,1,1,1\n3,7,1,1,1,1\n2,8,1,1,1,1\n").diagnostics,
                           "lines-skipped"),
                       "left out line 2");
    }

    TEST_CASE("columns are chosen by name in any case, or by position") {
        check_usual(plain(), {{"HS", "tz (s)"}});
        check_usual("Tz,dir,Hs\n7.25,10,1.5\n6,20,0.25\n9.5,30,3\n", {{"3", "1"}});
        check_usual("Tz,dir,Hs\n7.25,10,1.5\n6,20,0.25\n9.5,30,3\n");
        CHECK_REFUSED(record_from(plain(), {{"Hs", "Tp"}}),
                      R"x(no column is called "Tp"; the columns of numbers are 2 "Hs (m)", 3 "Tz (s)")x");
        CHECK_REFUSED(record_from(plain(), {{"2", "4"}}), "there is no column 4");
        CHECK_REFUSED(record_from(plain(), {{"2", "hs"}}), "chosen twice");
        CHECK_REFUSED(record_from("Hs,Tp,HS\n1,2,3\n", {{"hs", "Tp"}}), "several columns are called");
        const bc::record first = record_from("Hs,Tp,Hs\n1,2,3\n", {{"Hs", "Tp"}});
        CHECK(first.points(0, 0) == 1);
        CHECK_CONTAINS(testing::message_with(first.diagnostics, "column-in-doubt"),
                       "2 columns are called \"Hs\"; took column 1");
        CHECK_REFUSED(record_from("a,b,c\n1,2,3\n"), "say which columns");
    }

    TEST_CASE("missing values are left out column by column, and counted") {
        const bc::record found = record_from("Hs,dir\n1,99\n99.00,10\n2,999\n,50\nNaN,50\n0,20\n-999,30\n3,350\n4\n");
        CHECK(found.rows_read == 9);
        REQUIRE(found.points.cols() == 2);
        CHECK(found.points == Eigen::MatrixXd{{1, 3}, {99, 350}});
        for (const char* const reason :
             {"2 rows where Hs is missing (the first is r.csv:5)", "Hs is 99, taken as a code", "Hs is -999",
              "1 row where Hs is not above zero", "dir is 999"}) {
            CHECK_CONTAINS(testing::message_with(found.diagnostics, "rows-missing"), reason);
        }
    }

    TEST_CASE("wave height and period are found by their usual names") {
        for (const char* const header :
             {"Hs_m,Hmax,Tp_s", "waveHs,waveDp,waveTp", "VHM0,VMDR,VTM02", "swh,mwd,mwp", "Hm0 [m],T (degC),Tm02 [s]",
              "Significant Wave Height,Maximum wave height,Peak period"})
            check_usual(header + "\n1.5,10,7.25\n0.25,20,6\n3,30,9.5\n"s);
        check_usual("WVHT DPD APD\n1.5 99.0 7.25\n0.25 99.0 6\n3 99.0 9.5\n");
    }

    TEST_CASE("an isolated spike is left out with its line, and a storm is not") {
        const auto series = [](const std::function<double(int)>& extra) {
            std::string bytes = "Hs,Tz\n";
            for (int k = 0; k < 2000; ++k)
                bytes += std::to_string(2 + std::sin(k / 20.0) + extra(k)) + "," +
                         std::to_string(7 + std::sin(k / 30.0)) + "\n";
            return bytes;
        };
        const std::string spiked = series([](int k) { return k == 700 ? 10 : 0; });
        CHECK_CONTAINS(testing::message_with(record_from(spiked).diagnostics, "spike"),
                       "Hs jumps to 11.57 at r.csv:702");
        CHECK(record_from(spiked, {.keep_spikes = true}).points.cols() == 2000);
        CHECK(record_from(spiked).points.row(0).maxCoeff() <= 3);
        CHECK(record_from(series([](int k) { return 10 * std::exp(-std::pow((k - 700) / 4.0, 2)); })).warnings.empty());
    }

    TEST_CASE("missing rows are a note, unless they leave much of the record empty") {
        const auto severity_with = [](const std::function<bool(int)>& is_present) {
            std::string bytes = "time,Hs,Tz\n";
            for (int k = 0; k < 600; ++k)
                bytes += std::to_string(1'600'000'200 + 600 * k) + (is_present(k) ? ",1.5,6\n" : ",,\n");
            const bc::diagnostic last = record_from(bytes).diagnostics.back();
            CHECK(last.code == "rows-missing");
            return last.severity;
        };
        CHECK(severity_with([](int k) { return k % 100 > 0; }) == bc::severity::note);
        CHECK(severity_with([](int k) { return k % 6 == 0; }) == bc::severity::note);
        CHECK(severity_with([](int k) { return k % 100 < 50; }) == bc::severity::warning);
    }

    TEST_CASE("an endless line is refused at the limit, and not read to its end") {
        std::size_t given = 0;
        const auto endless = [&](std::span<char> buffer) {
            std::ranges::fill(buffer, '1');
            given += buffer.size();
            return buffer.size();
        };
        CHECK_REFUSED(bc::read_text(endless, "r.csv"), "longer than the limit of 1 MiB");
        CHECK(given < 2'000'000);
    }

    TEST_CASE("what could be misread is refused with its line") {
        CHECK_REFUSED(record_from(replaced(plain(), "0.25", "0.2x")), "r.csv:3: Hs is \"0.2x\", but must be a number");
        CHECK_REFUSED(record_from(replaced(plain(), "0.25", "0,25")), "r.csv:3: the row has 4 fields");
        CHECK_REFUSED(record_from("Hs,Tz\n1,5,7,2\n2,5,8,1\n", {{"1", "2"}}), "the row has 4 fields");
        CHECK_REFUSED(record_from("a;b\n1,5;2\n1.5;2\n"), "use one decimal mark");
        CHECK_REFUSED(record_from("a;b\n1,013;2\n998;2\n"), "may have decimals or thousands");
        CHECK(record_from("a;b\n1,013;2\n998;2\n", {.decimal = bc::decimal_mark::comma}).points(0, 0) == 1.013);
        CHECK_REFUSED(record_from(""), "no rows of data");
        CHECK_REFUSED(record_from("PK\x03\x04rest"), "save the table as CSV");
        CHECK_REFUSED(record_from(plain() + "\0\0"s), "zero byte");
        CHECK_REFUSED(bc::read_record("no such file.csv"), "cannot open");
    }

    TEST_CASE("a damaged table gives finite numbers or an input error") {
        const std::string alphabet = ",;\t \n\"#.-e9\xFF\xC3([";
        for (std::uint64_t seed = 0; seed < 3000; ++seed) {
            bc::random_stream random{seed, 0};
            std::string bytes = seed % 2 == 0 ? plain() : replaced(plain(), ",", "  ");
            for (std::uint64_t edit = 0; edit <= seed % 12; ++edit)
                bytes.replace(random() % (bytes.size() + 1), random() % 6, 1, alphabet[random() % alphabet.size()]);
            try {
                CHECK(record_from(bytes).points.allFinite());
            } catch (const bc::input_error& error) {
                CHECK_CONTAINS(error.what(), "r.csv");
            }
        }
    }
}

TEST_SUITE("data") {
    TEST_CASE("the public files give their documented counts, maxima and means") {
        struct expectation {
            const char* file;
            std::vector<std::string> columns;
            std::size_t rows;
            Eigen::Index used;
            Eigen::Vector2d largest;
            Eigen::Vector2d means;
        };
        const std::vector<std::string> ndbc{"WVHT", "DPD"};
        for (const expectation& each : std::vector<expectation>{
                 {"buoy/A.txt", {"2", "3"}, 82805, 82805, {7.0994, 13.1326}, {0.94442, 5.34087}},
                 {"formats/ndbc_44005_1990.txt", ndbc, 8005, 7966, {6.4, 20}, {1.60370, 7.57002}},
                 {"formats/ndbc_44005_2000.txt", ndbc, 7749, 7685, {7.34, 16.67}, {1.60537, 7.28474}},
                 {"formats/ndbc_44005_2005.txt", ndbc, 5076, 4339, {7.74, 16.67}, {1.77205, 7.41240}},
                 {"formats/ndbc_44005_2007.txt", ndbc, 5839, 5522, {8.49, 16.67}, {1.56714, 7.20963}},
                 {"formats/ndbc_46097_2019_08.txt", ndbc, 4464, 744, {3.31, 18.2}, {1.19477, 9.92352}},
                 {"formats/ndbc_46097_realtime.txt", ndbc, 6490, 1082, {5.7, 22}, {2.18521, 13.17652}},
                 {"formats/sydney_2014_2016.csv", {"Hsig", "Tz"}, 15847, 15847, {8.057, 10.89}, {1.65367, 6.31777}}}) {
            INFO(std::string{each.file});
            const bc::record found = bc::read_record(testing::data_folder() / each.file, {each.columns});
            CHECK(bc::read_record(testing::data_folder() / each.file).points == found.points);
            CHECK(found.state_hours == 1);
            CHECK(found.rows_read == each.rows);
            CHECK(found.points.cols() == each.used);
            CHECK(found.points.rowwise().maxCoeff() == each.largest);
            CHECK_NEAR((found.points.rowwise().mean() - each.means).norm(), 0, 1e-5);
        }
    }

    TEST_CASE("NORA10's total sea is taken, and not its wind sea or its column of hours") {
        for (const bc::record_options& options : {bc::record_options{}, {{"HS", "TP"}}}) {
            const bc::record found = bc::read_record(testing::data_folder() / "formats/nora10_16_rows.txt", options);
            CHECK(found.points.cols() == 16);
            CHECK(found.state_hours == 3);
            CHECK(found.points.rowwise().maxCoeff() == Eigen::Vector2d{1.9, 11.2});
        }
    }
}

}  // namespace record_test
