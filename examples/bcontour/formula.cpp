#include "formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>
#include <numbers>
#include <stdexcept>

#include "suggestion.hpp"

namespace bcontour {
namespace {

/// A muParser holds the addresses of its variables and a stack, so each thread needs its own.
struct bound_parser {
    mu::Parser parser;
    std::vector<double> values;
};

std::unique_ptr<bound_parser> make_parser(const std::string& expression, const std::vector<std::string>& variables) {
    auto made = std::make_unique<bound_parser>();
    mu::Parser& parser = made->parser;
    std::string letters = parser.ValidNameChars();
    for (int byte = 0x80; byte <= 0xFF; ++byte) letters += static_cast<char>(byte);
    parser.DefineNameChars(letters.c_str());
    // Some versions of muParser take log for log10, and give pi to twelve digits.
    parser.ClearConst();
    parser.DefineFun("log", static_cast<mu::fun_type1>([](double x) { return std::log(x); }));
    parser.DefineFun("pow", static_cast<mu::fun_type2>([](double x, double y) { return std::pow(x, y); }));
    parser.DefineFun("gamma", static_cast<mu::fun_type1>([](double x) { return std::tgamma(x); }));
    if (std::ranges::count(variables, "pi") == 0) parser.DefineConst("pi", std::numbers::pi);
    made->values.resize(variables.size(), 1);
    for (std::size_t k = 0; k < variables.size(); ++k) {
        const std::string& name = variables[k];
        if (name.find_first_not_of(letters) == std::string::npos && name.find_first_of("0123456789") != 0)
            parser.DefineVar(name, &made->values[k]);
    }
    parser.SetExpr(expression);
    return made;
}

void refuse_foreign_syntax(const std::string& expression) {
    if (expression.find("**") != std::string::npos) throw std::invalid_argument{"a power is written with ^, not **"};
    for (std::size_t at = expression.find('='); at != std::string::npos; at = expression.find('=', at + 1)) {
        const bool compares = expression[at + 1] == '=' ||
                              (at > 0 && std::string_view{"<>=!"}.find(expression[at - 1]) != std::string_view::npos);
        if (!compares) throw std::invalid_argument{"it must be an expression, with no = sign"};
    }
}

std::string explain(const mu::ParserError& error, const std::vector<std::string>& variables, const char* noun) {
    const std::string& token = error.GetToken();
    const bool is_name = !token.empty() && (std::isalpha(static_cast<unsigned char>(token[0])) != 0 || token[0] < 0);
    if (error.GetCode() != mu::ecUNASSIGNABLE_TOKEN || !is_name) return error.GetMsg();
    return fmt::format("\"{}\" is not a function or {} ({}){}", token, noun,
                       variables.empty() ? "there is none" : listed(variables), did_you_mean(token, variables));
}

}  // namespace

formula::formula(std::string expression, std::vector<std::string> variables, const char* noun)
    : expression_{std::move(expression)}, variables_{std::move(variables)} {
    static std::atomic<std::size_t> count{0};
    number_ = count++;
    refuse_foreign_syntax(expression_);
    try {
        const auto trial = make_parser(expression_, variables_);
        const double value = trial->parser.Eval();
        // muParser would take "1,5 * Hs" for two results, and give the last.
        if (trial->parser.GetNumResults() != 1)
            throw std::invalid_argument{"it has a comma outside a function; the decimal mark is the point"};
        if (trial->parser.GetUsedVar().empty()) constant_ = value;
    } catch (const mu::ParserError& error) {
        throw std::invalid_argument{explain(error, variables_, noun)};
    }
}

double formula::evaluate(std::span<const double> values) const {
    thread_local std::vector<std::unique_ptr<bound_parser>> parsers;
    if (parsers.size() <= number_) parsers.resize(number_ + 1);
    std::unique_ptr<bound_parser>& own = parsers[number_];
    if (!own) own = make_parser(expression_, variables_);
    std::ranges::copy(values.first(own->values.size()), own->values.begin());
    return own->parser.Eval();
}

}  // namespace bcontour
