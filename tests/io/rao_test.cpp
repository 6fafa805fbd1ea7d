#include <buffered_contours/io.hpp>

#include <numbers>

#include "../support/checks.hpp"

namespace rao_test {

namespace bc = buffered_contours;

bc::transfer_function rao_from(const std::string& text) { return bc::read_rao(bc::decode_text(text, "rao.csv")); }

bc::record with_directions(const std::string& heading, const std::vector<std::string>& directions) {
    std::string text = "time,Hs,Tp," + heading + "\n";
    // The rows fall in time, so that the directions must be sorted with them.
    for (std::size_t k = 0; k < directions.size(); ++k)
        text += "2020-01-01 0" + std::to_string(9 - k) + ":00,1." + std::to_string(k) + ",8.5," + directions[k] + "\n";
    return bc::read_record(bc::decode_text(text, "site.csv"), {.direction_column = "4"});
}

TEST_SUITE("io") {
    TEST_CASE("an RAO's axis is told by its heading or its unit") {
        constexpr double turn = 2 * std::numbers::pi;
        for (const auto& [heading, lowest] :
             std::vector<std::pair<std::string, double>>{{"frequency (rad/s)", 0.5},
                                                         {"omega", 0.5},
                                                         {"ω [1/s]", 0.5},
                                                         {"freq_rad_s", 0.5},
                                                         {"w", 0.5},
                                                         {"f (Hz)", turn / 2},
                                                         {"Freq_Hz", turn / 2},
                                                         {"frequency [1/s]", turn / 2},
                                                         {"Period", turn / 4},
                                                         {"T (s)", turn / 4},
                                                         {"wave period [sec]", turn / 4},
                                                         {"x (s)", turn / 4}}) {
            CAPTURE(heading);
            const auto rows = rao_from(heading + ";Heave (m/m);phase\r\n4;0,25;-10\r\n2;1,5;20\r\n0,5;1;30\r\n").rows();
            CHECK_RELATIVE(rows.front().angular_frequency, lowest, 1e-15);
            CHECK(rows.at(1).amplitude == 1.5);
        }
    }

    TEST_CASE("a faulty RAO is refused with its line") {
        CHECK_REFUSED(rao_from("frequency,rao\n0.5,1\n0.6,2\n"), "rao.csv:1: the unit of the first column is unknown");
        CHECK_REFUSED(rao_from("period (Hz),rao\n0.5,1\n0.6,2\n"), "unknown");
        CHECK_REFUSED(rao_from("0.5,1\n0.6,2\n"), "it has no heading");
        CHECK_REFUSED(rao_from("omega,rao\n0.5,1\n0.6,2\n0.5,1\n"),
                      "rao.csv:4: the frequency 0.5 is repeated from line 2");
        CHECK_REFUSED(rao_from("omega,rao\n0.5,1\n0.6,-2\n"), "rao.csv:3: the amplitude is -2");
        CHECK_REFUSED(rao_from("omega,rao\n0.5,1\n0.6,\n0.7,1\n"), "rao.csv:3: the row lacks its amplitude");
        CHECK_REFUSED(rao_from("period,rao\n0,1\n0.6,2\n"), "rao.csv:2: the period is 0");
        CHECK_REFUSED(rao_from("omega,phase\n0.5,1\n0.6,2\n"), "\"phase\" is not an amplitude");
        CHECK_REFUSED(rao_from("omega,pitch (deg/deg)\n0.5,1\n0.6,2\n"), "per wave slope");
    }

    TEST_CASE("directions are read beside the variables, and a row is kept without one") {
        const bc::record found = with_directions("from (deg)", {"360", "99", "999", "", "NNE"});
        REQUIRE(found.directions);
        const bc::compass_directions directions = found.directions.value_or(bc::compass_directions{});
        CHECK(found.points.cols() == 5);
        CHECK((directions.degrees.at(0) == 22.5 && std::isnan(directions.degrees.at(1)) &&
               std::isnan(directions.degrees.at(2)) && directions.degrees.at(3) == 99 &&
               directions.degrees.at(4) == 0));
        CHECK(directions.sense == bc::direction_sense::from);
        const auto first = [](const bc::record& each) {
            return each.directions.value_or(bc::compass_directions{}).degrees.at(0);
        };
        CHECK(first(with_directions("dir", {"170", "-99", "-90"})) == 270);
        CHECK_NEAR(first(with_directions("dir (rad)", {"1", "2", "3.14159"})), 180, 1e-3);
        CHECK_REFUSED(with_directions("dir", {"10", "400", "20"}), "site.csv:3: the direction dir is 400");
        CHECK_REFUSED(with_directions("dir", {"350", "20", "-5"}), "site.csv:4");
        CHECK_REFUSED(with_directions("dir", {"1", "2", "6.2"}), "may be radians");
    }
}

}  // namespace rao_test
