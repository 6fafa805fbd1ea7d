#include "workspace.hpp"

namespace stored_test {

std::filesystem::path stored_folder() { return testing::reference_folder() / ".." / "compatibility" / "stored"; }

void check_case(const testing::workspace& here, const nlohmann::json& stored) {
    const std::string arguments = stored.at("arguments");
    CAPTURE(arguments);
    const nlohmann::json result = here.result_of(arguments);
    for (const auto& entry : stored.at("expected").items()) {
        CAPTURE(entry.key());
        const nlohmann::json& found = result.at(nlohmann::json::json_pointer{entry.key()});
        if (entry.value().is_number_float()) {
            CHECK_RELATIVE(found.get<double>(), entry.value().get<double>(), stored.value("tolerance", 1e-8));
        } else {
            CHECK(found == entry.value());
        }
    }
    for (const std::string& pointer : stored.value("present", std::vector<std::string>{}))
        CHECK_MESSAGE(result.contains(nlohmann::json::json_pointer{pointer}), pointer);
    for (const std::string& name : stored.value("files", std::vector<std::string>{}))
        CHECK_MESSAGE(!here.read(name).empty(), name);
}

TEST_SUITE("stored") {
    TEST_CASE("the stored command lines give their results on the stored files") {
        const testing::workspace here;
        std::filesystem::copy(stored_folder(), here.folder());
        const nlohmann::json cases = nlohmann::json::parse(here.read("commands.json"));
        REQUIRE(!cases.empty());
        for (const nlohmann::json& each : cases) check_case(here, each);
    }
}

}  // namespace stored_test
