// buffered_contours._core, which only the Python layer calls. Each function takes the user's keywords as a dict.
#include <buffered_contours/formats/model_file.hpp>

#include "inputs.hpp"
#include "job.hpp"
#include "keywords.hpp"
#include "outputs.hpp"

namespace binding {
namespace {

using state_function = std::function<double(const Eigen::VectorXd&)>;

unsigned threads_of(const keywords& given) { return given.find<unsigned>("threads").value_or(0); }

template <std::derived_from<bc::study> Study>
Study named(Study found, const keywords& given) {
    given.read("title", found.title);
    given.read("command", found.command);
    return found;
}

bc::record read_record(const nb::list& sources, const nb::dict& words) {
    const keywords given{words};
    const bc::record_options options = record_options_of(given);
    std::vector<bc::record_source> files;
    for (const nb::handle each : sources) files.push_back(source_of(each));
    bc::record found = job{1}.run([&] { return bc::read_record(files, options); });
    if (given.has("state_hours")) found.state_hours = given.find<double>("state_hours");
    return found;
}

bc::study fit(const bc::record& source, const nb::dict& words) {
    const keywords given{words};
    job work{threads_of(given)};
    const bc::fit_options options = fit_options_of(given);
    const bc::storms method = storm_options_of(given);
    return named(work.run([&] { return bc::study_fit(source, options, work.execution(), method); }), given);
}

bc::model_description description_of(const bc::record& source) {
    return {.variables = source.variables,
            .state_hours = source.state_hours,
            .symbols = bc::formula_symbols(source.variables)};
}

bc::model_description description_of(const bc::joint_model& model) {
    return {.variables = model.variables(), .state_hours = model.state_hours(), .symbols = model.symbols()};
}

template <class Sea>
concept SeaDescription = requires(const Sea& sea) { description_of(sea); };

template <SeaDescription Sea>
bc::study contours(const Sea& sea, const nb::dict& words) {
    const keywords given{words};
    job work{threads_of(given)};
    const bc::study_options options = study_options_of(given, description_of(sea).variables, work.execution());
    return named(work.run([&] { return bc::study_contours(sea, options); }), given);
}

template <SeaDescription Sea>
bc::study extremes(const Sea& sea, const nb::dict& words) {
    const keywords given{words};
    const bc::extremes_options options = extremes_options_of(given);
    return named(job{1}.run([&] { return bc::study_extremes(sea, options); }), given);
}

/// From a formula, or from a Python function.
state_function function_of(const char* keyword, nb::handle given, const std::vector<std::string>& symbols) {
    if (!nb::isinstance<nb::str>(given)) return vectorised(given);
    try {
        return bc::formula{nb::cast<std::string>(given), symbols, "a variable of the model"};
    } catch (const std::invalid_argument& error) {
        throw bc::option_error{keyword, error.what()};
    }
}

/// `law` is an RAO alone, or the deviation and the crossing period.
bc::short_term_model short_term_of(const nb::list& law, const bc::model_description& sea, const keywords& given) {
    if (!sea.state_hours) throw bc::option_error{"state_hours", "a response needs the duration of a sea state"};
    if (law.size() == 2)
        return bc::linear_response(function_of("sd", law[0], sea.symbols),
                                   function_of("crossing_period", law[1], sea.symbols), *sea.state_hours);
    const bc::transfer_function rao = bc::read_rao(text_of(law[0]), decimal_of(given));
    const bc::linear_response_options options = response_options_of(given);
    try {
        return bc::linear_response(rao, sea.variables, *sea.state_hours, options);
    } catch (const std::invalid_argument& error) {
        if (!std::string_view{error.what()}.ends_with("kind it is")) throw;
        throw bc::option_error{"period_kind", std::string{error.what()} + R"(: "tz", "tp" or "te")"};
    }
}

template <SeaDescription Sea>
bc::study response(const Sea& sea, const nb::list& law, const nb::dict& words) {
    const keywords given{words};
    job work{threads_of(given)};
    const bc::model_description description = description_of(sea);
    const bc::short_term_model short_term = short_term_of(law, description, given);
    const bc::study_options options = study_options_of(given, description.variables, work.execution());
    return named(work.run([&] { return bc::study_response(sea, short_term, options); }), given);
}

bc::reliability_study reliability(const bc::joint_model& model, nb::handle performance, const nb::dict& words) {
    const keywords given{words};
    job work{threads_of(given)};
    const bc::execution_options execution = work.execution();
    bc::reliability_study_options options{
        .kinds = kinds_of(given), .executor = execution.executor, .progress = execution.progress};
    given.read("return_period", options.return_periods_years);
    given.read("probability", options.exceedance_probabilities);
    given.read("target_error", options.target_error);
    given.read("max_evaluations", options.max_evaluations);
    given.read("seed", options.seed);
    if (const auto point = given.find<std::vector<double>>("failure_point")) {
        if (std::ssize(*point) != model.dimension())
            throw bc::option_error{"failure_point", "it must have one number for each variable"};
        options.failure_points.emplace_back(Eigen::Map<const Eigen::VectorXd>{point->data(), model.dimension()});
    }
    const state_function function = function_of("performance", performance, model.symbols());
    bc::reliability_study found = work.run([&] { return bc::study_reliability(model, function, options); });
    given.read("performance", found.performance);
    return found;
}

bc::audit_study audit(const bc::joint_model& model, nb::handle contour, const nb::dict& words) {
    const keywords given{words};
    bc::contour_file_options reading{.decimal = decimal_of(given)};
    given.read("columns", reading.columns);
    if (const auto kinds = given.find<std::vector<std::string>>("kind")) reading.kind = kinds->at(0);
    if (const auto each = given.find<std::vector<double>>("probability")) reading.exceedance_probability = each->at(0);
    if (const auto each = given.find<std::vector<double>>("return_period"))
        reading.exceedance_probability = bc::exceedance_probability({each->at(0), model.state_hours().value_or(0)});
    const bc::contour_file points = bc::read_contour(text_of(contour), model.variables(), reading);
    job work{threads_of(given)};
    const bc::execution_options execution = work.execution();
    const bc::audit_options options{given.find<std::uint64_t>("seed").value_or(bc::default_seed), execution.executor,
                                    execution.progress};
    return work.run([&] { return bc::study_audit(model, points, options); });
}

rows sample(const bc::joint_model& model, const nb::dict& words) {
    const keywords given{words};
    bc::monte_carlo sampler;
    given.read("samples", sampler.samples);
    given.read("seed", sampler.seed);
    job work{threads_of(given)};
    return work.run([&] { return rows{bc::draw_sample(model, sampler, work.execution()).transpose()}; });
}

void translate(const std::exception_ptr& fault, void* /*payload*/) {
    try {
        std::rethrow_exception(fault);
    } catch (const bc::option_error& error) {
        PyErr_SetString(PyExc_ValueError, (keyword_of(error) + ": " + error.what()).c_str());
    } catch (const bc::unsettled_input& error) {
        PyErr_SetString(PyExc_ValueError, (std::string{error.what()} + ", " + remedy_of(error)).c_str());
    } catch (const bc::convergence_error& error) {
        PyErr_SetString(PyExc_ValueError, error.what());
    }
}

void bind(nb::module_& module) {
    // A notebook ends with results still alive, which is no leak.
    nb::set_leak_warnings(false);
    module.attr("version") = std::string{bc::version};
    nb::register_exception_translator(translate);
    nb::class_<bc::record>(module, "Record")
        .def("labels", [](const bc::record& source) { return labels_of(source.variables); })
        .def("height", [](const bc::record& source) { return height_among(source.variables); });
    nb::class_<bc::joint_model>(module, "Model")
        .def("labels",
             [](const bc::joint_model& model) {
                 auto labels = labels_of(model.variables());
                 for (std::size_t k = 0; k < labels.size(); ++k) labels[k][2] = model.symbols()[k];
                 return labels;
             })
        .def("title", &bc::joint_model::title)
        .def("state_hours", &bc::joint_model::state_hours)
        .def("with_state_hours", &bc::joint_model::with_state_hours)
        .def("sample", sample);
    bind_study(module);
    bind_checks(module);
    module.def("read_model_text", [](nb::handle source) { return text_of(source, bc::largest_model_bytes).text; })
        .def("parse_model", [](const std::string& text,
                               const std::string& name) { return bc::read_model(bc::decode_text(text, name)); })
        .def("check_options",
             [](const nb::dict& words, const bc::record& source) {
                 static_cast<void>(study_options_of(keywords{words}, source.variables, {}));
             })
        .def("read_record", read_record)
        .def("fit", fit)
        .def("contours", contours<bc::record>)
        .def("contours", contours<bc::joint_model>)
        .def("extremes", extremes<bc::record>)
        .def("extremes", extremes<bc::joint_model>)
        .def("response", response<bc::record>)
        .def("response", response<bc::joint_model>)
        .def("reliability", reliability)
        .def("audit", audit);
}

}  // namespace
}  // namespace binding

NB_MODULE(_core, module) { binding::bind(module); }  // NOLINT: the macro's own declarations
