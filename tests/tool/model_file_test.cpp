#include "workspace.hpp"

namespace model_file_test {

using testing::level_of;
using testing::workspace;

constexpr const char* usual = "contour --model m.toml --probability 0.01 --directions 4";
constexpr double beta = 2.3263478740408408;  // of 0.01

std::string variable(const std::string& name, const std::string& keys, const std::string& table = "variable") {
    return "[[" + table + "]]\nname = '" + name + "'\n" + boost::replace_all_copy(keys, "; ", "\n") + "\n";
}

std::string standard_normal() { return "distribution = 'normal'; mean = 0; sd = 1"; }

TEST_SUITE("tool") {
    TEST_CASE("each family in a model file has its textbook quantile, as the first variable and as the last") {
        const workspace here;
        const double hazard = std::log(100);
        for (const auto& [keys, expected] : std::vector<std::pair<std::string, double>>{
                 {"'weibull'; scale = 2; shape = 1.5", 2 * std::pow(hazard, 1 / 1.5)},
                 {"'Lognormal'; mu = 1; sigma = 0.5", std::exp(1 + 0.5 * beta)},
                 {"'lognormal'; mean = 10; sd = 10", 10 / std::sqrt(2) * std::exp(std::sqrt(std::log(2)) * beta)},
                 {"'exponentiated-weibull'; scale = 2; shape = 1; exponent = 3", -2 * std::log(1 - std::cbrt(0.99))},
                 {"'generalized gamma'; scale = 2; shape = 1; power = 2", 2 * std::sqrt(hazard)},
                 {"'gumbel'; scale = 2; location = 1", 1 - 2 * std::log(-std::log(0.99))},
                 {"'generalised_extreme_value'; scale = 2; shape = 0.5", 4 * (1 / std::sqrt(-std::log(0.99)) - 1)},
                 {"'generalised_pareto'; scale = 2; shape = -0.5; location = 1", 4.6},
                 {"'uniform'; lower = 1; upper = 3", 2.98},
                 {"'student_t'; degrees_of_freedom = 2; scale = 1", 0.98 / std::sqrt(2 * 0.99 * 0.01)},
                 {"'lognormal_weibull'; mu = 0.77; sigma = 0.6565; threshold = 2.9; scale = 2.69; shape = 1.5",
                  2.69 * std::pow(hazard, 1 / 1.5)},
                 {"'uniform'; lower = 0; upper = 1; tail_threshold = 0.9; tail_scale = 2; tail_shape = 0",
                  0.9 + 2 * std::log(10)}}) {
            INFO(std::string{keys});
            here.write("m.toml", variable("a", "distribution = " + keys) + variable("b", "distribution = " + keys));
            const auto result = here.result_of(usual);
            CHECK_RELATIVE(level_of(result, 0, 0), expected, 1e-9);
            CHECK_RELATIVE(level_of(result, 0, 1), expected, 1e-9);
            CHECK_RELATIVE(level_of(result, 1, 0), level_of(result, 1, 1), 1e-8);
        }
    }

    TEST_CASE("formulas follow the usual rules of arithmetic") {
        const workspace here;
        for (const auto& [formula, expected] :
             std::vector<std::pair<std::string, double>>{{"-2^2", -4},
                                                         {"2^3^2", 512},
                                                         {"4^-0.5", 0.5},
                                                         {"log(exp(3)) + ln(1) + log10(100)", 5},
                                                         {"cos(pi) * pow(2, 3)", -8},
                                                         {"1 / 2 + 0 * θ", 0.5},
                                                         {"θ >= 100 ? 1 : max(2, 3)", 3},
                                                         {"gamma(4) + sqrt(abs(-9))", 9}}) {
            INFO(std::string{formula});
            here.write("m.toml", variable("θ", standard_normal()) +
                                     variable("b", "distribution = 'normal'; sd = 1; mean = '" + formula + "'"));
            CHECK_NEAR(level_of(here.result_of(usual), 0, 1), expected + beta, 1e-8);
        }
    }

    TEST_CASE("a model file can hold a mixture, a copula or a Student t vector") {
        const workspace here;
        const auto component = [](const std::string& first, const std::string& second) {
            return "[[component]]\nweight = 0.5\n" +
                   variable("a", "distribution = 'normal'; mean = 0; sd = " + first, "component.variable") +
                   variable("b", "distribution = 'normal'; mean = 0; sd = " + second, "component.variable");
        };
        here.write("m.toml", component("1", "0.25") + component("0.25", "1"));
        const auto mixed = here.result_of("contour --model m.toml --probability 0.15 --kind classical,valid");
        CHECK(mixed["contours"][0]["proper"] == false);
        CHECK_NEAR(mixed["contours"][0]["worst_direction"]["exceedance_probability"].get<double>(), 0.1626, 2e-4);
        CHECK(mixed["contours"][1]["proper"] == true);

        const auto joint = [](const std::string& kind, const std::string& keys) {
            return "[joint]\ndistribution = '" + kind + "'\ncorrelation = [[1, 0.5], [0.5, 1]]\n" +
                   variable("a", keys) + variable("b", keys);
        };
        const auto check_ellipse = [&](double radius, double tolerance) {
            const auto result = here.result_of("contour --model m.toml --probability 0.01 --directions 8");
            const std::vector<double> u = result["contours"][0]["directions"][1];
            CHECK_RELATIVE(level_of(result, 0, 1), radius * std::sqrt(1 + u[0] * u[1]), tolerance);
        };
        here.write("m.toml", joint("gaussian_copula", standard_normal()));
        check_ellipse(beta, 2e-3);
        here.write("m.toml", joint("student_t", "distribution = 'student_t'; degrees_of_freedom = 2; scale = 1"));
        check_ellipse(0.98 / std::sqrt(2 * 0.99 * 0.01), 1e-12);
        here.write("m.toml", joint("student_t", standard_normal()));
        here.check_refusal(usual, "every variable to be a student_t");
    }

    TEST_CASE("a bad model exits 2 with the file, the line, the key, the value and the requirement") {
        const workspace here;
        for (const auto& [from, to, message] : std::vector<std::array<std::string, 3>>{
                 {"shape = 0.867", "shape = -1", "m.toml:10: Hs: shape is -1, but must be positive"},
                 {"shape = 0.867", "shap = 0.867", "did you mean \"shape\"?"},
                 {"shape = 0.867", "", "m.toml:5: Hs: the key \"shape\" is missing"},
                 {"shape = 0.867", "shape = nan", "shape is nan, but must be a finite number"},
                 {"shape = 0.867", "shape = true", "shape is true"},
                 {"shape = 0.867", "shape = 0,867", "m.toml:10: this is not TOML"},
                 {"shape = 0.867", "shape = 'T'", "\"T\" is not a function or an earlier variable"},
                 {"\"weibull\"", "\"weibul\"", "did you mean \"weibull\"?"},
                 {"distribution", "distrbution", "did you mean \"distribution\"?"},
                 {"state_hours = 1", "state_hour = 1", "did you mean \"state_hours\"?"},
                 {"state_hours = 1", "state_hours = 0", "state_hours is 0, but must be a positive number"},
                 {"format = 1", "format = 2", "format is 2"},
                 {"name = \"T\"", "name = \"Hs\"", "nor that of an earlier variable"},
                 {"Hs^0.134", "hs^0.134", "did you mean \"Hs\"?"},
                 {"Hs^0.134", "Hs**0.134", "written with ^"},
                 {"1.798 *", "1,798 *", "the decimal mark is the point"},
                 {"1.798 *", "Hs = 1.798 *", "no = sign"},
                 {"Hs^0.134", "sqrt(5 - Hs)", "m.toml: T: mu is NaN at Hs = "}}) {
            here.change_model(from, to);
            here.check_refusal(usual, message);
        }
    }

    TEST_CASE("a model that fails only where the probability is negligible gives its contour and a warning") {
        const workspace here;
        here.change_model("Hs^0.134", "Hs^0.134 + 0 * sqrt(30 - Hs)");
        const auto result = here.result_of("contour --model m.toml --return-period 25 --directions 4");
        CHECK_NEAR(level_of(result, 0, 1), testing::reference_table("wind_sea")[90][1], 1e-5);
        CHECK_CONTAINS(result["warnings"].dump(), "mu is NaN at Hs = 3");
    }

    TEST_CASE("a model saved on Windows is the same model") {
        const workspace here;
        std::string wide = "\xFF\xFE";
        for (const char each : boost::replace_all_copy(here.read("swell.toml"), "\n", "\r\n")) wide += {each, '\0'};
        here.write("m.toml", wide);
        CHECK_NEAR(level_of(here.result_of("contour --model m.toml --return-period 25"), 1, 0),
                   testing::reference_table("swell")[0][2], 1e-9);
    }
}

}  // namespace model_file_test
