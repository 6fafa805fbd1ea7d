#include "workspace.hpp"

namespace design_basis_test {

using testing::workspace;

TEST_SUITE("tool") {
    TEST_CASE("the crest of the reference comes from two formulas, and from a flat RAO") {
        const workspace here;
        here.write("flat.csv", "f (Hz),rao\n0,1\n20,1\n");
        const std::string start = "response --model north_atlantic.toml --return-period 100 --kind iform ";
        for (const char* const law :
             {"--sd Hs/4 --crossing-period T", "--rao flat.csv --period-kind tz --svg r.svg --report r.html"}) {
            const auto found = here.result_of(start + law)["responses"][0];
            CHECK(found["return_period_years"] == 100);
            CHECK_RELATIVE(found["by_crossings"].get<double>(), 16.904, 1e-3);
            CHECK_NEAR(found["on_contours"][0]["equivalent_fractile"].get<double>(), 0.831, 2e-3);
        }
        CHECK_CONTAINS(here.read("r.svg"), "contributing sea states");
        CHECK_CONTAINS(here.read("r.html"), "equivalent fractile");
        here.check_refusal(start + "--rao flat.csv", "--period-kind");
        here.check_refusal(start, "either --rao");
        here.check_refusal(start + "--sd Hx --crossing-period T", "--sd is");
        here.check_refusal(start + "--rao flat.csv --period-kind tz --json flat.csv", "--rao");
        here.check_refusal("response --model swell.toml --return-period 1 --kind and --sd Hs --crossing-period T",
                           "AND or OR");
    }

    TEST_CASE("Norway 5's turbine sea states are those of the reference") {
        const workspace here;
        const std::string model = here.read("norway5.toml");
        here.write("m.toml", model.substr(0, model.rfind("[[variable]]")));
        const auto found = here.result_of(
            "contour --model m.toml --return-period 50 --kind iform --at-winds 5,20,30,50 --wind-csv w.csv");
        const auto& states = found["contours"][0]["wind_states"];
        for (const auto& [k, normal, severe] :
             {std::tuple{0U, 1.9865, 6.6519}, {1U, 6.2699, 11.7875}, {2U, 11.4437, 15.3295}}) {
            CHECK_NEAR(states[k]["normal_height"].get<double>(), normal, 1e-4);
            CHECK_RELATIVE(states[k]["severe_height"].get<double>(), severe, 2e-4);
        }
        CHECK(states[3]["severe_height"].is_null());
        CHECK(testing::severity_of(found, "wind-as-recorded") == "note");
        CHECK_CONTAINS(here.read("w.csv"), "U,normal Hs,severe Hs,wind height (m),wind averaging (min)\niform,");
        here.check_refusal("contour --model swell.toml --return-period 50 --at-winds 5", "named like U and Hs");
    }

    TEST_CASE("single waves are those of the reference, and say when they break") {
        const workspace here;
        const std::string start = "extremes --model north_atlantic.toml --return-period 100 --period-kind tz --depth ";
        const auto check = [](const auto& levels, std::array<double, 4> right) {
            const std::array keys{"by_states", "by_crossings", "buffered", "period"};
            for (std::size_t k = 0; k < keys.size(); ++k)
                CHECK_RELATIVE(levels[keys.at(k)].template get<double>(), right.at(k), 0.005);
        };
        const auto deep = here.result_of(start + "5000");
        check(deep["waves"][0]["height"], {30.175, 30.484, 31.880, 17.35});
        check(deep["waves"][0]["crest"], {18.490, 18.622, 19.576, 17.06});
        CHECK(testing::severity_of(deep, "wave-breaks").empty());
        check(here.result_of(start + "40 --crests long")["waves"][0]["crest"], {20.358, 20.696, 21.724, 17.46});
        const auto shallow = here.result_of(start + "40");
        check(shallow["waves"][0]["crest"], {22.040, 22.496, 23.757, 17.63});
        CHECK_RELATIVE(shallow["waves"][0]["breaking_height"].get<double>(), 29.59, 0.005);
        CHECK(testing::severity_of(shallow, "wave-breaks") == "warning");
        CHECK(testing::severity_of(here.result_of(start + "15"), "outside-wave-law") == "warning");
        here.check_refusal("extremes --model north_atlantic.toml --return-period 100 --depth 40", "--period-kind");
    }

    TEST_CASE("the periods at a return value are those of the model's lognormal") {
        const auto own =
            workspace{}.result_of("extremes --model north_atlantic.toml --return-period 100")["associated"][0];
        const double hs = own["level"].get<double>();
        for (const auto& [key, score] : {std::pair{"p5", -1.644854}, {"p50", 0.0}, {"p95", 1.644854}})
            CHECK_RELATIVE(
                own[key].get<double>(),
                std::exp(0.1 + 1.489 * std::pow(hs, 0.1901) + score * (0.04 + 0.1748 * std::exp(-0.2243 * hs))), 1e-3);
    }

    TEST_CASE("winds go to the hub's height and averaging time, and an unknown height is asked for") {
        const workspace here;
        const std::string model = here.read("norway5.toml");
        here.write("m.toml", model.substr(0, model.rfind("[[variable]]")));
        const std::string start = "extremes --model m.toml --return-period 50 --hub-height 100";
        here.check_refusal(start, "--wind-height");
        const auto at_hub = [&](const char* more) {
            return here.result_of(start + " --wind-height 10 " + more)["hub_wind"]["return_values"][0]["by_states"]
                .get<double>();
        };
        const double u = at_hub("--wind-exponent 0");
        CHECK_RELATIVE(at_hub(""), u * std::pow(10, 0.14), 1e-9);
        // NORSOK N-003.
        CHECK_RELATIVE(at_hub("--wind-profile froya --hub-minutes 10"),
                       u * (1 + 0.0573 * std::sqrt(1 + 0.15 * u) * std::log(10)) *
                           (1 + 0.41 * 0.06 * (1 + 0.043 * u) * std::pow(10, -0.22) * std::log(6)),
                       1e-9);
        const std::string cases = "contour --model norway5.toml --return-period 50 --kind iform --at-winds ";
        const auto plain = here.result_of(cases + "10")["contours"][0]["wind_states"][0];
        const auto doubled = here.result_of(
            cases + "20 --wind-height 10 --hub-height 40 --wind-exponent 0.5")["contours"][0]["wind_states"][0];
        CHECK(doubled["wind_height"] == 40);
        CHECK_RELATIVE(doubled["severe_height"].get<double>(), plain["severe_height"].get<double>(), 1e-9);
    }

    TEST_CASE("a report has the order of a design basis, and names no folder") {
        const workspace here;
        const std::string file = (here.folder() / "s.csv").string();
        REQUIRE(here.run("sample --model north_atlantic.toml --samples 14610 --start 2000-01-01 --csv s.csv").status ==
                0);
        REQUIRE(here.run("contour --return-period 10 --months --depth 90 --period-kind tz --report r.html --data '" +
                         file + "'")
                    .status == 0);
        const std::string page = here.read("r.html");
        CHECK(page.find(here.folder().string()) == std::string::npos);
        std::size_t place = 0;
        for (const char* const title :
             {"Design values", "Extremes", "Contours", "Months", "Single waves", "Methods and checks"}) {
            place = page.find(std::string{">"} + title, page.find("<h2", place));
            CHECK_MESSAGE(place != std::string::npos, title);
        }
    }

    TEST_CASE("months come beside the whole record, in every output") {
        const workspace here;
        REQUIRE(here.run("sample --model north_atlantic.toml --samples 14610 --start 2000-01-01 --csv s.csv").status ==
                0);
        const auto found = here.result_of(
            "contour --data s.csv --return-period 12 --months --kind classical,and --svg m.svg --rose r.svg --csv "
            "m.csv --design-csv d.csv");
        CHECK(found["groups"].size() == 12);
        CHECK(found["groups"][0]["label"] == "January");
        CHECK(found["groups"][0]["contours"][1]["return_period_years"] == 12);
        CHECK_NEAR(found["composite_return_period_years"][1].get<double>(), 1, 1e-9);
        CHECK(!found["contours"][1].contains("volume"));
        for (const char* const file : {"m.svg", "r.svg", "m.csv", "d.csv"}) CHECK_CONTAINS(here.read(file), "December");
        here.check_refusal("contour --data s.csv --return-period 1 --sectors 12", "--direction-column");
        here.check_refusal("contour --model swell.toml --return-period 1 --months", "needs --data");
    }
}

TEST_SUITE("data") {
    TEST_CASE("the heave of the RM3 float is that of the reference, in both spectra") {
        const std::string command = "response --model north_atlantic.toml --return-period 25 --period-kind tz --rao '" +
                                    (testing::data_folder() / "formats" / "rao_rm3_heave.dat").string() + "'";
        CHECK_RELATIVE(workspace{}.result_of(command)["responses"][0]["by_states"].get<double>(), 15.406, 5e-4);
        CHECK_RELATIVE(workspace{}.result_of(command + " --spectrum jonswap")["responses"][0]["buffered"].get<double>(),
                       16.399, 5e-4);
    }

    TEST_CASE("capped 100-year sectors of the climate model add up to between a quarter and a half of that") {
        const auto found = workspace{}.result_of(
            "contour --return-period 100 --sectors 12 --direction-column direction --sector-rule norsok --data '" +
            (testing::data_folder() / "sites" / "climate_model_1.csv.gz").string() + "'");
        CHECK(found["composite_return_period_years"][0].get<double>() > 25);
        CHECK(found["composite_return_period_years"][0].get<double>() < 50);
        for (const auto& group : found["groups"]) CHECK(group["contours"].size() == 2);
    }
}

}  // namespace design_basis_test
