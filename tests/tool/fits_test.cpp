#include "workspace.hpp"

namespace fits_test {

using testing::workspace;

std::string record(const std::string& name) {
    return " --data '" + (testing::reference_folder() / "records" / (name + ".csv")).string() + "'";
}

std::string site(const std::string& name) {
    return " --data '" + std::filesystem::absolute(testing::data_folder() / name).string() + "'";
}

/// The vertex of a contour that is highest in this variable.
std::vector<double> peak_of(const nlohmann::json& result, std::size_t contour, std::size_t variable) {
    const std::vector<std::vector<double>> vertices = result.at("contours").at(contour).at("vertices");
    return std::ranges::max(vertices, {}, [&](const std::vector<double>& each) { return each.at(variable); });
}

double largest_observed(const nlohmann::json& result, std::size_t variable) {
    return result.at("second_opinion").at("return_values").at(variable).at("largest_observed");
}

TEST_SUITE("tool") {
    TEST_CASE("short, calm and sheltered records keep their 50-year period or wind under twice the largest seen") {
        const workspace here;
        for (const std::string name : {"calm_swell", "calm_swell_slow", "cannot_fit", "sheltered", "wind_low_waves"}) {
            INFO(name);
            const std::size_t other = name == "wind_low_waves" ? 0 : 1;
            const std::string command = "contour --force --return-period 50 --kind classical" + record(name);
            const auto result = here.result_of(command);
            CHECK(peak_of(result, 0, other)[other] < 2 * largest_observed(result, other));
            // A form with few parameters may go further, but not in silence.
            const auto named = here.result_of(command + " --recipe ew-split-lognormal");
            CHECK((peak_of(named, 0, other)[other] < 2 * largest_observed(named, other) ||
                   testing::severity_of(named, "far-beyond-data") == "severe"));
        }
    }

    TEST_CASE("a form that runs wild is held, and one that cannot be fitted is simplified") {
        const workspace here;
        const std::string command = "contour --force --return-period 50 --recipe ew-split-lognormal";
        CHECK(testing::severity_of(here.result_of(command + record("calm_swell")), "dependence-held") == "warning");
        CHECK(testing::severity_of(here.result_of(command + record("cannot_fit")), "form-simplified") == "warning");
    }

    TEST_CASE("a held function is held in the model file too") {
        const workspace here;
        const std::string source = record("calm_swell") + " --force --recipe ew-split-lognormal";
        REQUIRE(here.run("fit --output m.toml" + source).status == 0);
        CHECK(testing::level_of(here.result_of("contour --return-period 50 --model m.toml"), 1, 90) ==
              testing::level_of(here.result_of("contour --return-period 50" + source), 1, 90));
    }

    TEST_CASE("a tide's one-year level is near the highest seen, on either datum") {
        const workspace here;
        const std::string command = "contour --return-period 1" + record("tide") + " --columns Hs,";
        const double level = peak_of(here.result_of(command + "level_msl"), 0, 1)[1];
        CHECK_NEAR(level, 1.01, 0.1);
        CHECK_NEAR(peak_of(here.result_of(command + "level_chart"), 0, 1)[1], level + 1.2, 1e-3);
    }

    TEST_CASE("one hurricane gives a peak with a period near its own, and storm contours that touch their levels") {
        const workspace here;
        const std::string command = "contour --force --return-period 50" + record("hurricane");
        CHECK_NEAR(peak_of(here.result_of(command), 0, 0)[1], 13.5, 4);
        const auto storms = here.result_of(command + " --method storms --storm-share 0.4 --kind classical,valid");
        CHECK(storms["contours"][0]["proper"] == true);
        CHECK_RELATIVE(peak_of(storms, 1, 0)[0], peak_of(storms, 0, 0)[0], 0.01);
        CHECK(peak_of(here.result_of(command + " --method storms --storm-shape 0.4,0.4"), 0, 0)[0] >
              peak_of(here.result_of(command + " --method storms --storm-shape -1,0"), 0, 0)[0]);
        here.check_refusal(command + " --method storms --storm-shape 0.3,0.1", "the lower first");
        here.check_refusal(command + " --method empirical --storm-shape 0,0", "a fit or --method storms");
    }

    TEST_CASE("the observations outside a contour are listed with their times") {
        const workspace here;
        const auto result = here.result_of("contour --probability 0.01 --kind classical --outside-csv o.csv" +
                                           record("tide") + " --columns 2,3");
        const nlohmann::json& outside = result["outside"][0];
        CHECK(outside["count"] > 20);
        CHECK(std::ranges::count(here.read("o.csv"), '\n') == outside["count"].get<int>() + 1);
        CHECK_CONTAINS(here.read("o.csv"), outside["states"][0]["time"].get<std::string>());
    }

    TEST_CASE("a model file of three fitted variables gives the very same samples and levels") {
        const workspace here;
        REQUIRE(here.run("sample --model waves_and_wind.toml --samples 3000 --start 2001-01-01 --csv r.csv").status ==
                0);
        REQUIRE(here.run("fit --data r.csv --columns 4,2,3 --output m.toml").status == 0);
        CHECK_CONTAINS(here.read("m.toml"), "score_weights");
        const std::string command = "contour --probability 0.01 --directions 20 --kind classical ";
        CHECK(here.result_of(command + "--data r.csv --columns 4,2,3")["contours"][0]["levels"] ==
              here.result_of(command + "--model m.toml")["contours"][0]["levels"]);
    }

    TEST_CASE("a table of quantiles that is out of shape is refused with the reason") {
        const workspace here;
        const auto check = [&](const std::string& keys, const std::string& reason) {
            here.write("m.toml",
                       "format = 1\n[[variable]]\nname = 'a'\ndistribution = 'quantile_spline'\nvalues = [-8, 8]\n"
                       "[[variable]]\nname = 'b'\ndistribution = 'quantile_spline'\n" +
                           keys);
            here.check_refusal("contour --probability 0.01 --model m.toml", reason);
        };
        check("values = [1, 3, 2]", "must rise, but 2 follows 3");
        check("values = [1, 'a']", "a list of finite numbers");
        check("given = 'c'\nat = [0, 1]\nvalues = [[1, 2], [1, 2]]", "an earlier variable");
        check("given = 'a'\nat = [0, 1]\nvalues = [[1, 2]]", "a row for each of the 2");
        check("given = 'a'\nat = [0, 1]\nvalues = [[1, 2], [1, 2, 3]]", "row 2 of values must have 2");
    }
}

TEST_SUITE("data") {
    TEST_CASE("in the Gulf of Mexico the 50-year peak has a hurricane's period") {
        const auto result =
            workspace{}.result_of("contour --return-period 50 --columns Hs,Tp" + site("sites/ndbc_42040.csv.gz"));
        CHECK(peak_of(result, 0, 0)[1] < 20);
        CHECK(peak_of(result, 0, 0)[1] > 12.5);
    }

    TEST_CASE("one summer month gives a 50-year period under twice its longest") {
        const auto result =
            workspace{}.result_of("contour --force --return-period 50" + site("formats/ndbc_46097_2019_08.txt"));
        CHECK(peak_of(result, 0, 1)[1] < 2 * 18.2);
    }
}

}  // namespace fits_test
