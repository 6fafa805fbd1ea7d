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
        CHECK_CONTAINS(here.read("w.csv"), "U,normal Hs,severe Hs\niform,");
        here.check_refusal("contour --model swell.toml --return-period 50 --at-winds 5", "named like U and Hs");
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
