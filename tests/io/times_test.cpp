#include "../support/records.hpp"

namespace times_test {

using namespace std::string_literals;

using testing::first_time;
using testing::record_from;
using testing::records_from;

std::string row_at(int hour, const std::string& values) {
    return bc::time_text(std::chrono::sys_days{std::chrono::year{2020} / 1 / 1} + std::chrono::hours{hour}) + "," +
           values + "\n";
}

TEST_SUITE("io") {
    TEST_CASE("the usual spellings of a time give the same instant") {
        for (const std::string spelling : {"2024-05-22 14:00",
                                           "2024-05-22T14:00:00Z",
                                           "2024-05-22T14:00:00.000+00:00",
                                           "2024-05-22 16:30+02:30",
                                           "2024-05-22T09:00:00-0500",
                                           "2024-05-22-14",
                                           "2024/5/22 14:00:00 UTC",
                                           "22.05.2024 14:00",
                                           "22.05.2024 14.00",
                                           "22/05/24 14:00",
                                           "5/22/2024 2:00 PM",
                                           "05-22-2024 02:00:00 p.m.",
                                           "22-MAY-2024 14:00",
                                           "22-May-24 14:00",
                                           "May 22, 2024 2:00 pm",
                                           "22 mai 2024 14:00",
                                           "Wed May 22 14:00:00 2024",
                                           "14:00 22/05/2024",
                                           "2024052214",
                                           "202405221400",
                                           "20240522T140000Z",
                                           "1716386400",
                                           "1716386400000",
                                           "45434.583333",
                                           "739394.583333",
                                           "2024-05-22 13:59:59.999"}) {
            INFO(spelling);
            CHECK(first_time(record_from("time;Hs;Tz\n" + spelling + ";1.5;7\n")) == "2024-05-22 14:00");
        }
    }

    TEST_CASE("a time may be spread over several columns") {
        for (const std::string table :
             {"date,time,Hs,Tz\n2024-05-22,14:00,1.5,7\n", "Hs,Tz,Hour,Date\n1.5,7,14,22/05/2024\n",
              "date,time,Hs,Tz\n20240522,1400,1.5,7\n", "Day,Month,Year,Hour,Hs,Tz\n22.0,5.0,2024.0,14.0,1.5,7\n",
              "YEAR MO DY HR MN Hs Tp\nUTC UTC UTC UTC UTC m sec\n2024 05 22 14 00 1.5 7\n",
              "Date Time Hs Tz\n5/22/2024 2:00 PM 1.5 7\n", "time Hs Tz\n22 May 2024 14:00 1.5 7\n",
              "2024 5 22 14 1.5 7\n", "time (hours since 1900-01-01 00:00:00),swh,mwp\n1090382,1.5,7\n",
              ("time,valid_time,mwd,mwp,swh,latitude,longitude\n"
               "2024-05-22 00:00:00,2024-05-22 14:00:00,,7,1.5,60.5,2.5\n"),
              "# NORA3\n#Variable_name;unit\n#hs;m\ntime,hs,tp\n2024-05-22 14:00:00,1.5,7\n",
              ("station,time,wvht,dpd\n,UTC,m,s\n44005,2024-05-22T13:00:00Z,NaN,NaN\n"
               "44005,2024-05-22T14:00:00Z,1.5,7\n")}) {
            INFO(table);
            const bc::record found = record_from(table);
            CHECK(first_time(found) == "2024-05-22 14:00");
            CHECK(found.points == Eigen::MatrixXd{{1.5}, {7.0}});
        }
    }

    TEST_CASE("early epochs, model years, unpadded clocks and a spreadsheet's midnight give the right first time") {
        for (const auto& [table, expected] : std::vector<std::pair<std::string, std::string>>{
                 {"time (days since 0001-01-01),Hs,Tz\n737424.5,1,5\n", "2020-01-01 12:00"},
                 {"hrs since 1800-1-1 00:00:0.0,Hs,Tz\n48,1,5\n", "1800-01-03 00:00"},
                 {"time,Hs,Tz\n-946771200,1,5\n", "1940-01-01 00:00"},
                 {"valid_time,Hs,Tz\n31536000,1,5\n", "1971-01-01 00:00"},
                 {"time,Hs,Tz\n1716386400000000000,1,5\n", "2024-05-22 14:00"},
                 {"time,Hs,Tz\n0001-03-01 06:00,1,5\n", "0001-03-01 06:00"},
                 {"Year,Month,Day,Hour,Hs,Tz\n99,12,31,21,1,5\n100,1,1,0,1,5\n", "0099-12-31 21:00"},
                 {"date,time,Hs,Tz\n20200101,20,1,5\n20200101,120,1,5\n", "2020-01-01 00:20"},
                 {"date,time,Hs,Tz\n20200101,3000,1,5\n20200101,13000,1,5\n", "2020-01-01 00:30"},
                 {"Date,Hour,Hs,Tz\n2020-01-01 00:00:00,7,1,5\n2020-01-01 00:00:00,8,1,5\n", "2020-01-01 07:00"},
                 {"id,year,month,day,hour,Hs,Tz\n20100101,2020,3,4,5,1,5\n", "2020-03-04 05:00"}}) {
            INFO(table);
            CHECK(first_time(record_from(table)) == expected);
        }
        CHECK_REFUSED(record_from("time,Hs,Tz\n2020-01-01,1,5\n202-01-02,1,5\n2020-01-03,1,5\n"),
                      "r.csv:3: there is no such date");
    }

    TEST_CASE("a model's years of 360 days keep every state and its duration") {
        std::string bytes = "Year,Month,Day,Hour,Hs,Tz\n";
        for (int k = 0; k < 2 * 720; ++k)
            bytes += bc::detail::text(211 + k / 720, ",", 1 + k / 60 % 12, ",", 1 + k / 2 % 30, ",", 12 * (k % 2), ",",
                                      1 + k % 7, ",5\n");
        const bc::record found = record_from(bytes);
        CHECK(found.points.cols() == 1440);
        CHECK(found.state_hours == 12);
        CHECK_NEAR(bc::observed_years(found).value_or(0), 720 / 365.25, 1e-12);
        CHECK(bc::time_text(found.times.at(719)) == "0211-12-31 12:00");
        CHECK_CODE(found.diagnostics, "model-calendar");
    }

    TEST_CASE("rows in pairs, and values that are written again, give the time that was observed") {
        const auto read = [](const std::vector<int>& minutes, bool repeats) {
            std::string bytes = "time,Hs,wind\n";
            for (int hour = 0; hour < 100; ++hour) {
                for (const int each : minutes)
                    bytes +=
                        bc::detail::text(1'600'002'000 + 3600 * hour + 60 * each, ",",
                                         1 + (hour / 2 * 7 + hour + (repeats ? 0 : each)) % 13 / 4.0, ",", each, "\n");
            }
            const bc::record found = record_from(bytes);
            CHECK_NEAR(bc::observed_years(found).value_or(0), 100 / 8766.0, 1e-12);
            return found.state_hours;
        };
        CHECK(read({0, 10, 20, 30, 40, 50}, true) == 1);
        CHECK(read({10, 20}, true) == 1);
        CHECK(read({10, 20}, false) == 0.5);
        CHECK(read({0, 20}, false) == 0.5);
        CHECK(read({0, 5, 10, 15}, false) == 0.25);
    }

    TEST_CASE("day-first or month-first is settled by the whole column, its heading or the caller") {
        const std::string open = "date,Hs,Tz\n01/02/2020 00:00,1,5\n01/02/2020 01:00,2,6\n";
        CHECK(first_time(record_from(open + "13/02/2020 00:00,1,5\n")) == "2020-02-01 00:00");
        CHECK(first_time(record_from(open + "02/13/2020 00:00,1,5\n")) == "2020-01-02 00:00");
        CHECK(first_time(record_from("date (mm/dd/yyyy)" + open.substr(4))) == "2020-01-02 00:00");
        CHECK(first_time(record_from(open, {.dates = bc::date_order::day_first})) == "2020-02-01 00:00");
        CHECK(first_time(record_from("date,Hs,Tz\n14/02/01,1,5\n14/02/02,1,5\n14/02/03,1,5\n")) == "2014-02-01 00:00");
        CHECK_REFUSED(record_from(open), "r.csv:2: the date 1/2/2020 may have the day or the month first");
        CHECK_REFUSED(record_from(open + "13/02/2020,1,5\n02/13/2020,1,5\n"),
                      "r.csv:4: the date 13/2/2020 has the day first, but 2/13/2020 on line 5");
        CHECK_REFUSED(record_from(open + "13/02/2020,1,5\n30/02/2020,1,5\n"),
                      "r.csv:5: there is no such date as 30/2/2020");
        CHECK_REFUSED(record_from(open + "13/02/2020 25:00,1,5\n"),
                      "r.csv:4: \"13/02/2020 25:00\" is not a date and time");
        CHECK(record_from(open + "13/02/2020 25:00,1,5\n", {.ignore_times = true}).points.cols() == 3);
    }

    TEST_CASE("the duration is the spacing of the usable rows, and gaps are not observed time") {
        std::string bytes = "time,Hs,Tz\n";
        for (int hour = 0; hour < 600; ++hour) {
            if (hour < 90 || hour >= 390) bytes += row_at(hour, hour % 3 == 0 ? "1.5,7" : ",");
        }
        const bc::record found = record_from(bytes);
        CHECK(found.state_hours == 3);
        CHECK_NEAR(bc::observed_years(found).value_or(0), 300 / 8766.0, 1e-12);
        for (int hour = 600; hour < 900; ++hour) bytes += row_at(hour, "1.5,7");
        CHECK_CONTAINS(testing::message_with(record_from(bytes).diagnostics, "uneven-spacing"),
                       "counts for the time that it covers");
        CHECK_NEAR(bc::observed_years(record_from(bytes)).value_or(0), 600 / 8766.0, 3 / 8766.0);
    }

    TEST_CASE("several files make one record, whatever their order, overlap and headers") {
        const std::string early = "YY MM DD hh WD WVHT DPD\n99 12 31 22 10 1.0 5\n99 12 31 23 20 2.0 6\n";
        const std::string late =
            "#YY MM DD hh mm DPD WVHT WDIR\n#yr mo dy hr mn sec m degT\n2000 01 01 01 00 8 4.0 40\n2000 01 01 00 00 7 "
            "3.0 30\n1999 12 31 23 00 6 2.0 20\n";
        const std::string revised = "time,Hm0 (m),Tp (s)\n2000-01-01 01:00,4.1,8\n";
        for (const bc::record& found :
             {records_from({early, late, revised}), records_from({revised, late, early}, {{"WVHT", "DPD"}})}) {
            CHECK(found.points == Eigen::MatrixXd{{1, 2, 3, 4.1}, {5, 6, 7, 8}});
            CHECK(first_time(found) == "1999-12-31 22:00");
            CHECK(found.rows_read == 6);
            CHECK_CONTAINS(testing::message_with(found.diagnostics, "rows-repeated"),
                           "1 row where the time and the values repeat");
            CHECK_CONTAINS(testing::message_with(found.diagnostics, "rows-conflicting"),
                           "1 row where another row has the same time and larger values");
        }
        CHECK(records_from({early, late}, {{"WVHT", "WDIR"}}).points(1, 0) == 10);
        CHECK(records_from({early, "YY MM DD hh WVHT DPD\n00 01 01 00 99.00 99.00\n"}).points.cols() == 2);
        CHECK_REFUSED(records_from({early, late}, {{"6", "7"}}), "cannot be joined to \"WVHT\"");
        CHECK_REFUSED(records_from({late, "time,Hs (kn),Tp (s)\n2001-01-01,4,8\n"}), "\"Hs (kn)\" cannot be joined");
        CHECK_REFUSED(records_from({late, "time,Hs,Tz\n2001-01-01,4,8\n"}), "\"Tz\" cannot be joined");
        CHECK_REFUSED(records_from({late, "Hs,Tp\n4,8\n"}), "it has no times");
    }

    TEST_CASE("rows of two sites are not taken for one") {
        std::string bytes = "time,Hs,Tz\n";
        for (int hour = 0; hour < 20; ++hour) bytes += row_at(hour, "1.5,7") + row_at(hour, "2.5,8");
        CHECK_REFUSED(record_from(bytes), "r.csv:2: the time 2020-01-01 00:00 is also at r.csv:3 with other values");
    }
}

}  // namespace times_test
