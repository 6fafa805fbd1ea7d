// buffered_contours._core, which only the Python layer calls. Each function takes the user's keywords as a dict.
#include <buffered_contours/formats/model_file.hpp>

#include "inputs.hpp"
#include "job.hpp"
#include "keywords.hpp"
#include "outputs.hpp"

namespace binding {
namespace {

using state_function = std::function<double(const Eigen::VectorXd&)>;

using bc::front_end::description_of;

unsigned threads_of(const settings& given) { return static_cast<unsigned>(given.number("threads").value_or(0)); }

bc::study named(bc::study found, const nb::dict& words) {
    if (words.contains("title")) found.title = nb::cast<std::string>(words["title"]);
    if (words.contains("command")) found.command = nb::cast<std::string>(words["command"]);
    return found;
}

bc::record read_record(const nb::list& sources, const nb::dict& words) {
    const settings given = settings_of(words.contains("any_columns") ? command::extremes : command::contour, words);
    bc::record_options options = record_options_of(given);
    try {
        if (given.has("where")) options.where = bc::condition_from(given.word("where"));
    } catch (const std::invalid_argument& error) {
        throw bc::option_error{"where", error.what()};
    }
    std::vector<bc::record_source> files;
    for (const nb::handle each : sources) files.push_back(source_of(each));
    bc::record found = job{1}.run([&] { return bc::read_record(files, options); });
    if (given.has("state_hours")) found.state_hours = given.number("state_hours");
    return found;
}

bc::study fit(const bc::record& source, const nb::dict& words) {
    const settings given = settings_of(command::fit, words);
    job work{threads_of(given)};
    return named(work.run([&] {
        return bc::study_fit(source, fit_options_of(given), work.execution(), storm_options_of(given),
                             given.has("force"));
    }),
                 words);
}

template <class Sea>
concept SeaDescription = requires(const Sea& sea) { description_of(sea); };

template <SeaDescription Sea>
settings settings_for(command chosen, const Sea& /*sea*/, const nb::dict& words) {
    return settings_of(chosen, words, {std::same_as<Sea, bc::record> ? "data" : "model"});
}

template <SeaDescription Sea>
bc::study contours(const Sea& sea, const nb::dict& words) {
    const settings given = settings_for(command::contour, sea, words);
    job work{threads_of(given)};
    const bc::study_options options = study_options_of(given, description_of(sea).variables, work.execution());
    return named(work.run([&] { return bc::study_contours(sea, options); }), words);
}

template <SeaDescription Sea>
bc::study extremes(const Sea& sea, const nb::dict& words) {
    const settings given = settings_for(command::extremes, sea, words);
    job work{threads_of(given)};
    const bc::extremes_options options = extremes_options_of(given);
    const bc::design_basis_options more = design_basis_options_of(given, work.execution());
    return named(work.run([&] { return bc::study_extremes(sea, options, more); }), words);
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
bc::short_term_model short_term_of(const nb::list& law, const bc::model_description& sea, const settings& given) {
    if (!sea.state_hours) throw bc::option_error{"state_hours", "a response needs the duration of a sea state"};
    if (law.size() == 2)
        return bc::linear_response(function_of("sd", law[0], sea.symbols),
                                   function_of("crossing_period", law[1], sea.symbols), *sea.state_hours);
    return response_of(given, bc::read_rao(text_of(law[0]), record_options_of(given).decimal, given.word("rao_column")),
                       sea.variables, *sea.state_hours);
}

template <SeaDescription Sea>
bc::study response(const Sea& sea, const nb::list& law, const nb::dict& words) {
    const settings given = settings_for(command::response, sea, words);
    job work{threads_of(given)};
    const bc::model_description description = description_of(sea);
    const bc::short_term_model short_term = short_term_of(law, description, given);
    const bc::study_options options = study_options_of(given, description.variables, work.execution());
    return named(work.run([&] { return bc::study_response(sea, short_term, options); }), words);
}

bc::run_file runs_of(nb::handle results, const bc::model_description& sea, const settings& given) {
    if (results.is_none()) return {};
    return bc::read_runs(text_of(results), sea.variables, given.word("response_column"),
                         record_options_of(given).decimal);
}

template <SeaDescription Sea>
bc::study response_from_runs(const Sea& sea, nb::handle results, const nb::dict& words) {
    settings given = settings_for(command::response, sea, words);
    given.mark("results");
    job work{threads_of(given)};
    const bc::run_file runs = runs_of(results, description_of(sea), given);
    const bc::study_options options = study_options_of(given, description_of(sea).variables, work.execution());
    return named(work.run([&] { return bc::study_response(sea, runs, options); }), words);
}

/// With a simulator, it runs all the rounds.
template <SeaDescription Sea>
bc::study plan(const Sea& sea, nb::handle results, nb::handle simulator, const nb::dict& words) {
    const settings given = settings_for(command::plan, sea, words);
    job work{threads_of(given)};
    const bc::run_file done = runs_of(results, description_of(sea), given);
    const bc::study_options options = study_options_of(given, description_of(sea).variables, work.execution());
    const auto count = static_cast<std::size_t>(given.number("runs").value_or(0));
    if (simulator.is_none()) return work.run([&] { return bc::study_plan(sea, count, done, options); });
    const state_function function = vectorised(simulator);
    return work.run([&] { return bc::study_runs(sea, count, function, options); });
}

bc::reliability_study reliability(const bc::joint_model& model, nb::handle performance, const nb::dict& words) {
    const settings given = settings_of(command::reliability, words);
    job work{threads_of(given)};
    const bc::reliability_study_options options = reliability_options_of(given, model, work.execution());
    const bc::size_range range = given.has("solve") ? size_range_of(given, model) : bc::size_range{};
    std::vector<std::string> symbols = model.symbols();
    if (given.has("solve")) symbols.push_back(range.name);
    const state_function function = function_of("performance", performance, symbols);
    bc::reliability_study found = work.run([&] {
        return given.has("solve") ? bc::study_sizing(model, function, range, options)
                                  : bc::study_reliability(model, function, options);
    });
    found.performance = given.word(given.has("title") ? "title" : "performance");
    found.title = found.performance;
    return found;
}

bc::audit_study audit(const bc::joint_model& model, nb::handle contour, const nb::dict& words) {
    const settings given = settings_of(command::audit, words);
    const bc::contour_file points =
        bc::read_contour(text_of(contour), model.variables(), contour_file_options_of(given, model));
    job work{threads_of(given)};
    const bc::execution_options execution = work.execution();
    bc::audit_study found = work.run(
        [&] { return bc::study_audit(model, points, {given.seed(), execution.executor, execution.progress}); });
    if (given.has("title")) found.title = given.word("title");
    return found;
}

rows sample(const bc::joint_model& model, const nb::dict& words) {
    const settings given = settings_of(command::sample, words);
    const bc::monte_carlo sampler{static_cast<std::size_t>(given.number("samples").value_or(0)), given.seed()};
    job work{threads_of(given)};
    return work.run([&] { return rows{bc::draw_sample(model, sampler, work.execution()).transpose()}; });
}

void translate(const std::exception_ptr& fault, void* /*payload*/) {
    const settings spelling{command::contour, bc::front_end::spelling::keywords};
    try {
        std::rethrow_exception(fault);
    } catch (const bc::severe_result& error) {
        const nb::object type = nb::module_::import_("buffered_contours._diagnostics").attr("SevereError");
        PyErr_SetObject(type.ptr(), type(error.what(), listed(error.diagnostics())).ptr());
    } catch (const bc::option_error& error) {
        PyErr_SetString(PyExc_ValueError, spelling.message_of(error).c_str());
    } catch (const bc::unsettled_input& error) {
        PyErr_SetString(PyExc_ValueError, spelling.message_of(error).c_str());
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
                 static_cast<void>(study_options_of(settings_of(command::grid, words), source.variables, {}));
             })
        .def("keywords_of", keywords_of)
        .def("check_keywords",
             [](const std::string& name, const nb::dict& words, const std::vector<std::string>& inputs) {
                 settings_of(command_named(name), words, inputs).check_combination();
             })
        .def("read_record", read_record)
        .def("fit", fit)
        .def("contours", contours<bc::record>)
        .def("contours", contours<bc::joint_model>)
        .def("extremes", extremes<bc::record>)
        .def("extremes", extremes<bc::joint_model>)
        .def("response", response<bc::record>)
        .def("response", response<bc::joint_model>)
        .def("response_from_runs", response_from_runs<bc::record>)
        .def("response_from_runs", response_from_runs<bc::joint_model>)
        .def("plan", plan<bc::record>, nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg())
        .def("plan", plan<bc::joint_model>, nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg())
        .def("reliability", reliability)
        .def("audit", audit);
}

}  // namespace
}  // namespace binding

NB_MODULE(_core, module) { binding::bind(module); }  // NOLINT: the macro's own declarations
