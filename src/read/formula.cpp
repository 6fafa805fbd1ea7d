#include <buffered_contours/detail/text.hpp>
#include <buffered_contours/detail/words.hpp>
#include <buffered_contours/formats/formula.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <memory>
#include <numbers>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/table/fields.hpp"

namespace buffered_contours {

namespace detail {

/// A muParser holds the addresses of its variables and a stack, so each thread needs its own.
struct bound_parser {
    /// It keeps the address of the text from being used again while this parser is known by it.
    std::weak_ptr<const formula_text> owner;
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

/// 2 < x < 3 would compare the truth of 2 < x with 3, and so always hold.
void refuse_chained_comparisons(std::string_view expression) {
    // For each open bracket: whether its current term has a comparison.
    std::vector<bool> has_compared{false};
    for (std::size_t at = 0; at < expression.size(); ++at) {
        const char each = expression[at];
        if (each == '(') has_compared.push_back(false);
        if (each == ')' && has_compared.size() > 1) has_compared.pop_back();
        if (std::string_view{"&|?:,"}.find(each) != std::string_view::npos) has_compared.back() = false;
        if (std::string_view{"<>=!"}.find(each) == std::string_view::npos) continue;
        if (has_compared.back())
            throw std::invalid_argument{"comparisons cannot be chained; write a < x < b as a < x && x < b"};
        has_compared.back() = true;
        if (expression.substr(at + 1).starts_with('=')) ++at;
    }
}

void refuse_foreign_syntax(const std::string& expression) {
    if (expression.find("**") != std::string::npos) throw std::invalid_argument{"a power is written with ^, not **"};
    for (std::size_t at = expression.find('='); at != std::string::npos; at = expression.find('=', at + 1)) {
        const bool compares = expression[at + 1] == '=' ||
                              (at > 0 && std::string_view{"<>=!"}.find(expression[at - 1]) != std::string_view::npos);
        if (!compares)
            throw std::invalid_argument{"it must be an expression, with no = sign; a test for equality is =="};
    }
    refuse_chained_comparisons(expression);
}

std::string explain_formula_error(const mu::ParserError& error, const std::vector<std::string>& variables,
                                  std::string_view noun) {
    const std::string& token = error.GetToken();
    const bool is_name = !token.empty() && (std::isalpha(static_cast<unsigned char>(token[0])) != 0 ||
                                            static_cast<unsigned char>(token[0]) >= 0x80);
    if (error.GetCode() != mu::ecUNASSIGNABLE_TOKEN || !is_name) return error.GetMsg();
    return text("\"", token, "\" is not a function or ", noun, " (",
                variables.empty() ? "there is none" : listed(variables), ")", did_you_mean(token, variables));
}

}  // namespace detail

formula::formula(std::string expression, std::vector<std::string> variables, std::string_view noun)
    : text_{std::make_shared<const detail::formula_text>(
          detail::formula_text{std::move(expression), std::move(variables)})} {
    detail::refuse_foreign_syntax(text_->expression);
    try {
        const auto trial = detail::make_parser(text_->expression, text_->variables);
        const double value = trial->parser.Eval();
        // muParser would take "1,5 * Hs" for two results, and give the last.
        if (trial->parser.GetNumResults() != 1)
            throw std::invalid_argument{"it has a comma outside a function; the decimal mark is the point"};
        if (trial->parser.GetUsedVar().empty()) constant_ = value;
    } catch (const mu::ParserError& error) {
        throw std::invalid_argument{detail::explain_formula_error(error, text_->variables, noun)};
    }
}

row_condition condition_from(const std::string& expression) {
    const auto is_letter = [](char each) { return each == '_' || !detail::folded({&each, 1}).empty(); };
    std::string plain;
    std::vector<std::string> names;
    for (std::size_t at = 0; at < expression.size();) {
        std::size_t end = at + 1;
        if (expression[at] == '\'' || expression[at] == '"') {
            end = expression.find(expression[at], end);
            if (end++ == std::string::npos) throw std::invalid_argument{"a quote is not closed"};
            const std::string_view word = std::string_view{expression}.substr(at + 1, end - at - 2);
            plain += detail::exact_text(detail::parse_number(word).value_or(word_code(word)));
        } else {
            while (end < expression.size() && is_letter(expression[at]) && is_letter(expression[end])) ++end;
            const std::string word = expression.substr(at, end - at);
            const bool is_function = detail::trimmed(std::string_view{expression}.substr(end)).starts_with('(');
            // The e of 1.e3 follows a point.
            if (is_letter(word[0]) && !detail::is_digit(word[0]) && !is_function && word != "pi" &&
                !plain.ends_with('.') && std::ranges::count(names, word) == 0)
                names.push_back(word);
            plain += word;
        }
        at = end;
    }
    const formula test{plain, names, "a column"};
    if (test.is_constant()) throw std::invalid_argument{"it names no column"};
    return {expression, names, [test](std::span<const double> cells) { return std::abs(test(cells)) > 0; }};
}

double formula::evaluate(std::span<const double> values) const {
    // The parsers of formulas that are gone are dropped whenever a new one comes.
    thread_local std::map<const detail::formula_text*, std::unique_ptr<detail::bound_parser>> parsers;
    auto found = parsers.find(text_.get());
    if (found == parsers.end()) {
        std::erase_if(parsers, [](const auto& each) { return each.second->owner.expired(); });
        found = parsers.emplace(text_.get(), detail::make_parser(text_->expression, text_->variables)).first;
        found->second->owner = text_;
    }
    detail::bound_parser& own = *found->second;
    if (values.size() < own.values.size())
        throw std::invalid_argument{
            detail::text("formula: there are ", values.size(), " values for ", own.values.size(), " variables")};
    std::copy_n(values.begin(), own.values.size(), own.values.begin());
    return own.parser.Eval();
}

}  // namespace buffered_contours
