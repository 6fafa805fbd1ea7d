#include <algorithm>

#include "workspace.hpp"

namespace commands_test {

using testing::level_of;
using testing::workspace;

TEST_SUITE("tool") {
    TEST_CASE("the JSON holds each kind at each return period, with the reference's levels") {
        const workspace here;
        const auto result = here.result_of("contour --model wind_sea.toml --return-period 1,25");
        CHECK(result["format"] == 1);
        CHECK(result["warnings"].empty());
        CHECK(result["variables"][1] == nlohmann::json{{"name", "T"}, {"unit", "s"}});
        REQUIRE(result["contours"].size() == 4);
        const auto& last = result["contours"][3];
        CHECK(last["kind"] == "buffered");
        CHECK(last["method"] == "quadrature");
        CHECK(last["proper"] == true);
        CHECK(last["exceedance_probability"] == testing::pe_25_years);
        CHECK(last["level_errors"].size() == last["directions"].size());
        for (const auto& row : testing::reference_table("wind_sea")) {
            const double angle = row[0] * std::acos(-1.0) / 180;
            double support = -1e9;
            for (const auto& each : last["vertices"])
                support = std::max(support,
                                   std::cos(angle) * each[0].get<double>() + std::sin(angle) * each[1].get<double>());
            CHECK_NEAR(support, row[2], 0.005);
        }
        CHECK_NEAR(level_of(result, 2, 0), testing::reference_table("wind_sea")[0][1], 1e-9);
    }

    TEST_CASE("with no output flag there is a table, and with one there is nothing else") {
        const workspace here;
        CHECK_CONTAINS(here.run("contour --model swell.toml --return-period 25").out, "25-year buffered");
        CHECK(here.run("contour --model swell.toml --return-period 25 --kind buffered --directions 12 --csv c.csv "
                       "--svg c.svg")
                  .out.empty());
        CHECK(std::ranges::count(here.read("c.csv"), '\n') == 13);
        CHECK_CONTAINS(here.read("c.svg"), "Hs (m)");
        CHECK_CONTAINS(here.run("--help").out, "Examples:");
        CHECK_CONTAINS(here.run("contour --help").out, "--return-period");
        CHECK(here.run("--version").out.starts_with("bcontour 0."));
    }

    TEST_CASE("a written sample, read as a record, gives Monte Carlo's levels") {
        const workspace here;
        REQUIRE(here.run("sample --model swell.toml --samples 2e4 --seed 9 --csv s.csv").status == 0);
        const auto stored =
            here.result_of("contour --data s.csv --columns hs,T --method empirical --probability 0.01 --directions 4");
        const auto streamed = here.result_of(
            "contour --model swell.toml --method monte-carlo --samples 20000 --seed 9 --probability 0.01 --directions "
            "4");
        CHECK(stored["rows_used"] == 20000);
        CHECK(stored["contours"][0]["levels"] == streamed["contours"][0]["levels"]);
        CHECK_NEAR(level_of(stored, 0, 0), 0.132 + 0.45 * std::pow(std::log(100), 1 / 1.58), 0.03);
    }

    TEST_CASE("threads never change a result, and the seed does") {
        const workspace here;
        const std::string common =
            "contour --model wind_sea.toml --return-period 25 --method importance --samples 8192 ";
        CHECK(here.result_of(common + "--threads 1") == here.result_of(common + "--threads 3"));
        CHECK(here.result_of(common)["contours"] != here.result_of(common + "--seed 2")["contours"]);
    }

    TEST_CASE("the a-factor comes with its warning, and --state-hours overrides the file") {
        const auto result = workspace{}.result_of(
            "contour --model swell.toml --return-period 75 --state-hours 3 --kind buffered --a-factor 1.1 --inflate "
            "1.1");
        CHECK_NEAR(level_of(result, 1, 0), 1.1 * testing::reference_table("swell")[0][2], 1e-9);
        CHECK(result["contours"][2]["kind"] == "inflated");
        CHECK(testing::severity_of(result, "not-enclosing") == "warning");
        CHECK(testing::severity_of(result["contours"][1], "not-enclosing") == "warning");
        CHECK(result["contours"][0]["diagnostics"].empty());
        CHECK(result["warnings"][0].get<std::string>().starts_with("75-year a-factor: "));
    }

    TEST_CASE("three variables give a sheet, slices and a mesh") {
        const workspace here;
        const std::string common = "contour --model waves_and_wind.toml --return-period 25 --directions 40 ";
        CHECK(here.result_of(common + "--svg sheet.svg --mesh m.ply")["contours"][0]["vertices"][0].size() == 3);
        CHECK_CONTAINS(here.read("sheet.svg"), "U (m/s)");
        CHECK(here.read("m.ply").starts_with("ply\n"));
        CHECK(here.run(common + "--svg slices.svg --slice u=10,25").status == 0);
        CHECK_CONTAINS(here.read("slices.svg"), "U = 25 m/s");
        here.check_refusal(common + "--svg slices.svg --slice V=10", "must be one of Hs, T, U");
    }

    TEST_CASE("a bad flag exits 2 with its name, its value and the requirement") {
        const workspace here;
        const std::string model = "contour --model swell.toml ";
        const std::string usual = model + "--return-period 25 ";
        here.check_refusal(model + "--return-period -5", "--return-period is \"-5\", but must be a positive number");
        here.check_refusal(model + "--return-period 1e-6", "two sea states");
        here.check_refusal(model + "--probability nan", "--probability is \"nan\"");
        here.check_refusal(model, "either --return-period or --probability");
        here.check_refusal(usual + "--probability 0.1", "not both");
        here.check_refusal(usual + "--kind bufered", "did you mean \"buffered\"?");
        here.check_refusal(usual + "--directions 2.5", "--directions is \"2.5\"");
        here.check_refusal(usual + "--seed -1", "--seed is \"-1\"");
        here.check_refusal(usual + "--direction 8", "did you mean \"--directions\"?");
        here.check_refusal(usual + "--method empirical", "needs --data");
        here.check_refusal(usual + "--recipe ew-hs-tz", "needs --data");
        here.check_refusal(usual + "--resamples 100", "need --data");
        here.check_refusal(usual + "--method monte-carlo --samples 1000", "at least 219150 are needed");
        here.check_refusal(usual + "--mesh m.ply", "need three variables");
        here.check_refusal("contour --model none.toml --return-period 1", "none.toml: cannot open");
        here.check_refusal("countour", "did you mean \"contour\"?");
        here.check_refusal("", "a command is needed");
    }

    TEST_CASE("a failure leaves existing files as they were, and no others") {
        const workspace here;
        here.write("old.csv", "old");
        here.change_model("0.042 + 0.224 * exp(-0.5 * Hs)", "0.2 - 0.05 * Hs");
        const std::string usual = "contour --model swell.toml --return-period 25 --csv old.csv ";
        here.check_refusal("contour --model m.toml --return-period 25 --csv old.csv --svg new.svg",
                           "m.toml: T: sigma is -");
        here.check_refusal("sample --model m.toml --samples 100000 --csv old.csv", "m.toml: T: sigma is -");
        here.check_refusal(usual + "--svg absent/new.svg", "cannot be written");
        here.check_refusal(usual + "--svg ./old.csv", "must differ from --csv");
        here.check_refusal(usual + "--json swell.toml", "must differ from --model");
        here.check_refusal(
            "contour --model waves_and_wind.toml --return-period 1 --directions 6 --csv old.csv --svg new.svg --slice "
            "U=900",
            "no slice");
        CHECK(here.read("old.csv") == "old");
        for (const auto& entry : std::filesystem::directory_iterator{here.folder()}) {
            CHECK(entry.path().extension() != ".svg");
            CHECK(entry.path().extension() != ".part");
        }
    }
}

TEST_SUITE("data") {
    TEST_CASE("ten years of a buoy give its tenth highest wave as the one-year level, and a figure under a megabyte") {
        const workspace here;
        const std::filesystem::path record = std::filesystem::absolute(testing::data_folder() / "buoy/A.txt");
        const auto result =
            here.result_of("contour --data '" + record.string() +
                           "' --columns 2,3 --state-hours 1 --method empirical --force --return-period 1 --svg a.svg");
        std::vector<double> heights;
        std::ifstream file{record};
        std::string line;
        std::getline(file, line);
        while (std::getline(file, line)) heights.push_back(std::stod(line.substr(line.find(';') + 1)));
        std::ranges::sort(heights, std::greater{});
        // 82,805 hours are 9.4 years.
        CHECK(level_of(result, 0, 0) == heights.at(9));
        CHECK(testing::severity_of(result, "few-tail-points") == "severe");
        CHECK(here.read("a.svg").size() < 1'000'000);
    }
}

}  // namespace commands_test
