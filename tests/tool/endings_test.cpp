#include "workspace.hpp"

namespace endings_test {

using testing::workspace;

bool has_drafts(const workspace& here) {
    return std::ranges::any_of(std::filesystem::directory_iterator{here.folder()},
                               [](const auto& entry) { return entry.path().extension() == ".part"; });
}

TEST_SUITE("tool") {
    TEST_CASE("a severe result is written only by force, and --strict then gives status 3 all the same") {
        const workspace here;
        const std::string sampled =
            "contour --model swell.toml --probability 0.01 --directions 8 --method monte-carlo --json r.json "
            "--samples ";
        CHECK(here.run(sampled + "500").status == 3);
        CHECK(!std::filesystem::exists(here.folder() / "r.json"));
        CHECK(here.run(sampled + "500 --force").status == 0);
        std::filesystem::remove(here.folder() / "r.json");
        CHECK(here.run(sampled + "500 --force --strict").status == 3);
        CHECK(testing::severity_of(nlohmann::json::parse(here.read("r.json")), "few-tail-points") == "severe");
        CHECK(here.run(sampled + "5000 --strict").status == 0);
        CHECK(testing::severity_of(nlohmann::json::parse(here.read("r.json")), "few-tail-points") == "warning");
    }

    TEST_CASE("every command takes --strict and lists its diagnostics, and notes are not warnings") {
        const workspace here;
        for (const std::string command : {"sample --model swell.toml --samples 9000 --start 2001-01-01 --csv r.csv",
                                          "inspect --data r.csv", "fit --data r.csv --output m.toml",
                                          "contour --model m.toml --return-period 1 --kind classical --csv c.csv",
                                          "audit --model m.toml --contour c.csv",
                                          "reliability --model m.toml --performance 'Hs - 2' --target-error 0.02"}) {
            CAPTURE(command);
            const auto result = here.result_of(command + " --strict");
            nlohmann::json warnings = nlohmann::json::array();
            for (const auto& each : result.at("diagnostics")) {
                if (each.at("severity") != "note") warnings.push_back(each.at("message"));
            }
            CHECK(result["warnings"] == warnings);
        }
        CHECK(testing::severity_of(here.result_of("inspect --data r.csv"), "columns-chosen") == "note");
    }

    TEST_CASE("a signal or a closed pipe leaves no partial file, and the old one as it was") {
        const workspace here;
        here.write("old.csv", "old");
        for (const auto& [name, number] : {std::pair{"INT", 2}, {"TERM", 15}, {"HUP", 1}}) {
            // A job that a shell puts in the background ignores Ctrl-C, so the signal comes from one instead.
            here.write("stop.sh", "(until [ -n \"$(find . -name '*.part' -size +1)\" ]; do sleep 0.02; done; kill -s " +
                                      std::string{name} +
                                      " $$) &\nexec env --default-signal '" BCONTOUR
                                      "' sample --model swell.toml --samples 1e8 --csv old.csv\n");
            CHECK(here.run("--version >/dev/null; timeout 60 sh -c 'sh stop.sh; exit $?'").status == 128 + number);
            CHECK(!has_drafts(here));
            CHECK(here.read("old.csv") == "old");
        }
        CHECK(here.run("contour --model swell.toml --return-period 1 --directions 5000 --csv old.csv --json - | true")
                  .status == 0);
        CHECK(!has_drafts(here));
        CHECK(here.read("old.csv") == "old");
    }
}

}  // namespace endings_test
