#include <numbers>

#include "workspace.hpp"

namespace extremes_tool_test {

using nlohmann::json;
using testing::workspace;

std::string site(const std::string& name) {
    return " --data '" + (testing::data_folder() / "sites" / (name + ".csv.gz")).string() + "'";
}

double steepness_of(const json& point, std::size_t height = 0, std::size_t period = 1) {
    return 2 * std::numbers::pi * point.at(height).get<double>() / (9.81 * std::pow(point.at(period).get<double>(), 2));
}

/// Five years of three-hour states.
void make_record(const workspace& here, const std::string& model = "wind_sea") {
    REQUIRE(here.run("sample --model " + model + ".toml --samples 14610 --state-hours 3 --start 2000-01-01 --csv r.csv")
                .status == 0);
}

/// The tool's g may differ from 9.81 in the fourth digit.
void check_possible(const json& contour) {
    for (const json& each : contour.at("design_states"))
        CHECK(steepness_of(each.at("point")) <= 1.001 * contour.at("steepness_limit").get<double>());
}

TEST_SUITE("tool") {
    TEST_CASE("annual maxima give SciPy's value, however the file has them") {
        const std::vector<std::string> maxima{"7.1", "8.4", "6.5",  "9.9", "7.7", "7.3",
                                              "8.8", "6.9", "10.6", "7.5", "8.1", "9.2"};
        std::string by_year = "year,Hs (m)\n";
        std::string by_date = "date;Hs\n";
        std::string bare;
        std::string commas = "Hs\n";
        for (std::size_t k = 0; k < maxima.size(); ++k) {
            const std::string with_comma = boost::replace_first_copy(maxima[k], ".", ",");
            by_year += std::to_string(1990 + k) + "," + maxima[k] + "\n";
            by_date += std::to_string(1990 + k) + (k % 3 == 0 ? "-12-20;" : "-01-15;") + with_comma + "\n";
            bare += maxima[k] + "\n";
            commas += with_comma + "\n";
        }
        const workspace here;
        for (const auto& [file, flag] :
             {std::pair{by_year, ""}, {by_date, ""}, {bare, " --annual-maxima"}, {commas, " --annual-maxima"}}) {
            CAPTURE(file);
            here.write("m.csv", file);
            const json found =
                here.result_of(std::string{"extremes --data m.csv --return-period 50"} + flag).at("extremes");
            REQUIRE(found.size() == 1);
            const json& at = found[0].at("return_values").at(0);
            // scipy.stats.genextreme(*genextreme.fit(maxima)).isf(1 / 50)
            CHECK_RELATIVE(at.at("by_annual_maxima").get<double>(), 11.5248, 1e-3);
            CHECK((at.at("by_states").is_null() && at.at("band").is_null() && found[0].at("tail").is_null()));
        }
        here.check_refusal("extremes --data m.csv --return-period 50", "--annual-maxima");
        here.write("m.csv", "year,Hs\n2000,5\n2001,6.5\n2002,4.5\n");
        here.check_refusal("extremes --data m.csv --return-period 50", "needs 5 annual maxima");
    }

    TEST_CASE("a word for a value in the first row is refused as in any other") {
        const workspace here;
        for (const std::string values :
             {"level (ft)\n1985-11-01,about 2.7", "level (ft)\n1985-11-01,2.5\n1985-11-02,high"}) {
            std::string file = "time," + values + "\n";
            for (int day = 10; day < 30; ++day) file += "1985-11-" + std::to_string(day) + ",2.4\n";
            here.write("r.csv", file);
            here.check_refusal("extremes --data r.csv --return-period 50", "must be a number");
        }
    }

    TEST_CASE("a file of one variable gives that variable's values in the whole file, as a table, CSV and a plot") {
        const workspace here;
        make_record(here);
        std::istringstream rows{here.read("r.csv")};
        std::string one;
        for (std::string row; std::getline(rows, row);) one += row.substr(0, row.rfind(',')) + "\n";
        here.write("one.csv", one);
        const json whole = here.result_of("extremes --data r.csv --return-period 1,50").at("extremes");
        CHECK(here.result_of("extremes --data one.csv --return-period 1,50").at("extremes") ==
              json::array({whole.at(0)}));
        CHECK_CONTAINS(here.run("extremes --data r.csv --columns T --return-period 50").out, "storms a year");
        REQUIRE(here.run("extremes --data one.csv --return-period 50 --csv e.csv --svg e.svg").status == 0);
        CHECK_CONTAINS(here.read("e.csv"), "by_states,by_storms,by_annual_maxima");
        CHECK_CONTAINS(here.read("e.svg"), "storm peaks");
    }

    TEST_CASE("every kind of contour counts storms, and each result has both countings") {
        const workspace here;
        const std::string command =
            "contour --return-period 5 --inflate 1.1 --kind classical,buffered,valid,iform,isorm,"
            "highest-density,buffered-iform,and,or --data '" +
            (testing::reference_folder() / "records/hurricane.csv").string() + "'";
        for (const std::string recipe : {"", " --recipe ew-hs-tz"}) {
            const json states = here.result_of(command + recipe);
            const json storms = here.result_of(command + recipe + " --counts storms");
            for (std::size_t k = 0; k < states.at("contours").size(); ++k) {
                CAPTURE(states["contours"][k]["kind"]);
                CHECK(
                    (states["contours"][k].at("counts") == "states" && storms["contours"][k].at("counts") == "storms"));
                CHECK(storms["contours"][k].at("return_period_years") == 5);
                for (const char* const key : {"by_states", "by_storms"})
                    CHECK_RELATIVE(states["highest"][k].at(key).at(0).get<double>(),
                                   storms["highest"][k].at(key).at(0).get<double>(), 0.01);
                CHECK(states["highest"][k]["by_storms"][0] < states["highest"][k]["by_states"][0]);
            }
        }
        CHECK_CONTAINS(here.run(command).out, "a storm has several states");
        here.check_refusal("contour --model swell.toml --return-period 5 --counts storms", "a model has no storms");
        make_record(here);
        here.check_refusal("contour --data r.csv --return-period 5 --counts states --method storms",
                           "always counts storms");
    }

    TEST_CASE("design and critical states are cut at the site's steepness, which a saved model keeps") {
        const workspace here;
        make_record(here);
        REQUIRE(here.run("fit --data r.csv --output m.toml").status == 0);
        for (const std::string source : {"--data r.csv", "--data r.csv --method storms", "--model m.toml"}) {
            CAPTURE(source);
            const json cut = here.result_of("contour --return-period 1,50 " + source).at("contours");
            const json whole = here.result_of("contour --return-period 1,50 --steepness none " + source).at("contours");
            CHECK(cut[0].at("steepness_limit") < cut[2].at("steepness_limit"));
            CHECK(cut[2]["steepness_limit"] <= 1.35 * cut[0]["steepness_limit"].get<double>());
            for (std::size_t k = 0; k < cut.size(); ++k) {
                check_possible(cut[k]);
                CHECK(cut[k]["design_states"][0]["point"][0] == whole[k]["design_states"][0]["point"][0]);
                CHECK_FALSE(whole[k].contains("steepness_limit"));
            }
        }
        // This response is largest in the steepest state.
        const json response =
            here.result_of("response --model m.toml --return-period 50 --sd Hs/T^2 --crossing-period T");
        CHECK_RELATIVE(steepness_of(response["responses"][0]["on_contours"][0]["state"]),
                       response["contours"][0].at("steepness_limit").get<double>(), 1e-3);
        REQUIRE(here.run("contour --model m.toml --return-period 50 --svg c.svg").status == 0);
        CHECK_CONTAINS(here.read("c.svg"), "steepness limit");
    }

    TEST_CASE("a limit below a contour's peak lengthens its period, and leaves its height") {
        const workspace here;
        here.write("m.toml", here.read("wind_sea.toml") + "\n[steepness]\nyearly = 0.04\nfifty_years = 0.05\n");
        const json point =
            here.result_of("contour --model m.toml --return-period 50")["contours"][0]["design_states"][0]["point"];
        CHECK_RELATIVE(point[0].get<double>(), 0.322 + 0.605 * std::pow(std::log(50 * 8766), 1 / 0.867), 1e-6);
        CHECK_RELATIVE(steepness_of(point), 0.05, 1e-3);
        here.write("m.toml", here.read("wind_sea.toml") + "\n[steepness]\nyearly = 0.06\nfifty_years = 0.05\n");
        here.check_refusal("contour --model m.toml --return-period 50", "at least as large as yearly");
    }
}

TEST_SUITE("data") {
    TEST_CASE("no real site's 50-year design state is far steeper than its storms are once a year") {
        const workspace here;
        // The peaks of steepness among the states above the median Hs, counted independently.
        for (const auto& [name, yearly] :
             {std::pair{"ndbc_42040", 15.5}, {"vietnam", 22.9}, {"ijmuiden", 12.8}, {"norac_fjord", 16.6}}) {
            CAPTURE(name);
            for (const json& contour : json(here.result_of("contour --return-period 50" + site(name)).at("contours"))) {
                check_possible(contour);
                CHECK(contour.at("steepness_limit").get<double>() <= 1.35 / yearly);
            }
        }
    }

    TEST_CASE("Vietnam's 1-year Hs by storms is that which eleven storms of eleven years pass") {
        const json at =
            workspace{}.result_of("extremes --return-period 1" + site("vietnam"))["extremes"][0]["return_values"][0];
        CHECK_RELATIVE(at.at("by_storms").get<double>(), 4.95, 0.05);
        CHECK(at.at("by_states") > 7);
    }

    TEST_CASE("a wide band reaches no negative height or period") {
        const workspace here;
        const json band = here.result_of("contour --return-period 50 --confidence 0.9" + site("vietnam"))
                              .at("contours")
                              .at(0)
                              .at("band");
        std::size_t low_ends = 0;
        for (std::size_t k = 0; k < band.at("directions").size(); ++k) {
            const auto direction = band.at("directions").at(k).get<std::vector<double>>();
            if (std::ranges::min(direction) > -1) continue;
            ++low_ends;
            CHECK(band.at("upper").at(k).get<double>() <= 0);
        }
        CHECK(low_ends == 2);
    }

    TEST_CASE("a turbine's normal Hs never falls as the wind rises") {
        const json states =
            workspace{}.result_of("contour --return-period 50 --columns U,Hs --at-winds 4,12,20,22,24,26,28,30" +
                                  site("ndbc_44005"))["contours"][0]["wind_states"];
        for (std::size_t k = 1; k < states.size(); ++k)
            CHECK(states[k].at("normal_height") >= states[k - 1].at("normal_height"));
    }
}

}  // namespace extremes_tool_test
