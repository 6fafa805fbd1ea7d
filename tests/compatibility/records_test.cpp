#include "support.hpp"

namespace compatibility {
namespace {

/// Daily states of the wind sea, whose Hs is above 3.844 m with a probability of 0.01.
bc::record daily_record() {
    const auto points = bc::draw_sample(bc::models::north_west_australia_wind_sea(), {.samples = 3000});
    std::vector<std::chrono::sys_seconds> times{
        bc::parse_time("2000-01-01 00:00").value_or(std::chrono::sys_seconds{})};
    while (times.size() < 3000) times.push_back(times.back() + std::chrono::days{1});
    std::stringstream table;
    bc::write_csv_header(table, {{"time", ""}, {"Hs", "m"}, {"Tz", "s"}});
    bc::write_csv_rows(table, points, times);
    return bc::read_record(bc::read_text(table, "daily.csv"));
}

TEST_CASE("a table is read with every option") {
    const bc::record_options options{.columns = {"Hs", "Tp"},
                                     .decimal = bc::decimal_mark::comma,
                                     .dates = bc::date_order::day_first,
                                     .ignore_times = false,
                                     .drop_spikes = false};
    const std::vector<bc::decoded_text> files{
        {.name = "r.csv",
         .text = "time;Hs (m);Tp\n01/02/2003 00:00;1,5;7\n01/02/2003 03:00;2;8\n01/02/2003 06:00;;9\n",
         .guessed_encoding = false}};
    const bc::record found = bc::read_record(files, options);
    CHECK((found.points == Eigen::MatrixXd{{1.5, 2}, {7, 8}} && found.state_hours == 3 && found.rows_read == 3 &&
           !found.warnings.empty()));
    CHECK((bc::time_text(found.times.at(0)) == "2003-02-01 00:00" &&
           near(bc::observed_years(found).value_or(0), 6 / 8766.0)));
    const bc::record_file& file = found.files.at(0);
    const bc::dropped_rows& dropped = found.dropped.at(0);
    CHECK((file.name == "r.csv" && file.rows_read == 3 && !file.layout.empty() && dropped.count == 1 &&
           dropped.first == "r.csv:4" && !dropped.reason.empty()));
    CHECK(
        (found.variables[0].heading() == "Hs (m)" && bc::quantity_of(found.variables[1]) == bc::quantity::peak_period));
    CHECK(std::ranges::count(std::array{bc::quantity::wave_height, bc::quantity::zero_crossing_period,
                                        bc::quantity::other_period, bc::quantity::wind_speed, bc::quantity::other},
                             bc::quantity_of(found.variables[0])) == 1);
    CHECK_THROWS_AS(bc::read_record(files, {.decimal = bc::decimal_mark::detect, .dates = bc::date_order::detect}),
                    bc::unsettled_input);
    CHECK(bc::read_record(files, {.dates = bc::date_order::month_first}).times !=
          bc::read_record(files, options).times);
    CHECK(bc::unsettled_input{"", bc::unsettled_input::option::date_order}.remedy() !=
          bc::unsettled_input::option::columns);
    CHECK_THROWS_AS(bc::read_record(std::filesystem::path{"absent.csv"}, {.dates = bc::date_order::year_first}),
                    bc::input_error);
    CHECK_THROWS_AS(bc::read_contour(std::filesystem::path{"absent.csv"}, found.variables), bc::input_error);
    CHECK_THROWS_AS(bc::read_text(bc::byte_source{[](std::span<char> buffer) {
                                      return std::ranges::fill(buffer, 'x'), buffer.size();
                                  }},
                                  "endless"),
                    bc::input_error);
    std::ostringstream rows;
    bc::write_csv_rows(rows, found.points);
    CHECK(rows.str() == "1.5,7\n2,8\n");
}

TEST_CASE("forms are named, built and changed") {
    CHECK(std::ranges::equal(std::span{bc::all_recipes}.first(6),
                             std::array{bc::recipe::automatic, bc::recipe::dnv_hs_tz, bc::recipe::dnv_hs_wind,
                                        bc::recipe::ew_hs_tz, bc::recipe::ew_wind_hs, bc::recipe::hs_tz_wind}));
    CHECK((name(bc::recipe::dnv_hs_tz) == "dnv-hs-tz" && name(bc::family::weibull) == "weibull" &&
           name(bc::fit_method::moments) == "moments"));
    for (const bc::family each :
         {bc::family::exponentiated_weibull, bc::family::exponentiated_weibull_by_median, bc::family::split_lognormal})
        CHECK(bc::parameter_names(each).size() == 3);
    namespace forms = bc::dependence;
    for (const bc::dependence_function& each :
         {forms::constant(), forms::linear(), forms::power(), forms::exponential(), forms::asymptotic(),
          forms::log_root(), forms::log_power(), forms::logistic()})
        CHECK(each.bounding("a", 1, 2).at("a").upper == 2);
    const bc::dependence_function own{
        .formula = "a * x",
        .coefficients = {bc::coefficient{.name = "a", .value = 2, .lower = 0, .upper = 9}},
        .evaluate = [](double x, bc::dependence_function::values c) { return c[0] * x; },
        .starts = {}};
    CHECK((own(3) == 6 && own.written("Hs", 3) == "2 * Hs" && own.fixing("a", 1).at("a").is_fixed() &&
           forms::fixed(4)(0) == 4));
    bc::variable_form form{.variable = 1,
                           .family = bc::family::lognormal,
                           .method = bc::fit_method::tail_least_squares,
                           .given = 0,
                           .parameters = {{"mu", own}},
                           .by = bc::dependence_fit::likelihood,
                           .least_share = 0.1};
    form.fix("mu", "a", 3);
    form.fix("sigma", 0.5);
    CHECK((form.parameters.at("mu")(1) == 3 && form.parameters.at("sigma")(1) == 0.5 &&
           form.by != bc::dependence_fit::intervals));

    const std::vector<double> values{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    const bc::distribution_fit fit =
        bc::fit_distribution(bc::family::normal, values, bc::fit_method::likelihood, {{"sd", 2}});
    const bc::fitted_univariate& variable = fit.distribution;
    CHECK((near(variable.mean(), 6) && fit.parameters.at("sd") == 2));
}

TEST_CASE("a record goes to a model, storms, bands and a report") {
    const bc::record record = daily_record();
    const bc::time_series series{.variables = record.variables,
                                 .points = record.points,
                                 .times = record.times,
                                 .state_hours = record.state_hours};
    const bc::model_form form{.name = "own", .variables = bc::form_for(series, bc::recipe::dnv_hs_tz).variables};
    const bc::fitted_model model = bc::fit_model(series, form);
    const bc::fitted_variable& period = model.parts.at(1);
    const bc::interval_estimate& interval = period.intervals.at(0);
    CHECK((model.name == "own" && model.variables == series.variables && model.state_hours == 24 &&
           model.places().at(1) == 1));
    CHECK((period.form.given == 0 && interval.count > 0 && interval.given > 0 && interval.parameters[1] > 0 &&
           model.distribution().dimension() == 2));
    const auto contour = bc::contours(model, {{0.01}}, bc::automatic{}, {.directions = 12}).front();
    CHECK(near(contour.support(at(1, 0)), 3.844, 0.1));
    const bc::storms storms{.window_hours = 48, .tail_share = 0.2};
    CHECK(near(bc::contours(series, {{0.01}}, storms, {.directions = 8}).front().support(at(1, 0)), 3.844, 0.15));

    const bc::fit_check check = bc::check_fit(model, series, {0.01}, {.executor = {}});
    const bc::exceedance_count& count = check.counts.at(0);
    CHECK((count.exceedance_probability == 0.01 && near(count.expected, 30) && count.direction_of_most.size() == 2));
    CHECK((count.fewest <= count.median && count.median <= count.most && count.most <= count.outside));
    CHECK(!bc::check_coverage(series, std::vector{1e-6}).empty());
    const bc::bootstrap_options effort{.resamples = 20,
                                       .confidence = 0.8,
                                       .block_hours = 2000,
                                       .seed = 1,
                                       .executor = bc::thread_executor(),
                                       .progress = [](const bc::progress_report&) {}};
    const bc::confidence_bands bands = bc::bootstrap(series, {{0.01}}, storms, effort);
    const bc::confidence_band& band = bands.bands.at(0);
    CHECK((band.kind == bc::contour_kind::classical && band.exceedance_probability == 0.01 && band.confidence == 0.8 &&
           !bands.basis.empty()));
    CHECK((band.lower.at(0) < band.upper.at(0) && band.directions.size() == band.lower.size()));
    CHECK_THROWS_AS(bc::bootstrap(series, {{0.01}}, form, {.confidence = 2}), std::domain_error);

    const bc::steepness_limit limit = bc::steepness_limit::constant(0.1);
    CHECK((near(limit.height(10), 10 * bc::gravity / (2 * std::numbers::pi)) && !limit.name().empty()));
    CHECK(
        (bc::steepness_limit::dnv_tz().steepness(5) == 0.1 && near(bc::steepness_limit::dnv_tp().steepness(20), 0.04)));
    const bc::design_table design = bc::design_states(
        contour, series.variables,
        bc::design_state_options{.severe_points = 2, .periods = {6}, .heights = {2}, .steepness = limit});
    const bc::design_state& peak = design.states.at(0);
    CHECK((peak.label == "peak Hs" && near(peak.point[0], contour.support(at(1, 0))) && peak.note.empty() &&
           !design.note.empty()));

    const bc::study study{.title = "its title",
                          .command = "its command",
                          .variables = series.variables,
                          .state_hours = 24,
                          .contours = {contour},
                          .designs = {design},
                          .steepness = limit,
                          .source = record,
                          .model = model,
                          .check = check,
                          .bands = bands,
                          .diagnostics = {{"own", bc::severity::warning, "its warning"}}};
    CHECK((study.first_convex() != nullptr && study.band_of(contour) != nullptr &&
           study.title_of(contour).ends_with("-year classical") && !study.all_warnings().empty()));
    for (const bc::text_table& each :
         {bc::contour_table(study), bc::design_state_table(design, series.variables), bc::record_table(record),
          bc::variable_table(series), bc::model_table(model), bc::check_table(check)})
        CHECK(each.size() > 1);
    CHECK(bc::method_text(study).find("quadrature") != std::string::npos);
    std::ostringstream out;
    const auto wrote = [&](const char* words) {
        return std::exchange(out, std::ostringstream{}).str().find(words) != std::string::npos;
    };
    bc::write_report(out, study);
    CHECK(wrote("its warning"));
    bc::write_design_csv(out, study);
    CHECK(wrote("peak Hs"));
    bc::write_model(out, model, bc::model_file_options{.title = "its title", .remarks = {"its remark"}});
    CHECK(wrote("# its remark"));
    bc::write_tail_svg(out, model, series, {0.01});
    CHECK(wrote("</svg>"));
    bc::write_dependence_svg(out, model, at(8, 12));
    CHECK(wrote("sigma"));
    bc::write_svg(out, series.variables, study.contours,
                  bc::figure_options{.title = "its title",
                                     .state_hours = 24,
                                     .observations = series.points,
                                     .bands = bands.bands,
                                     .design_states = design.states,
                                     .steepness = bc::figure_of(study).steepness});
    CHECK(wrote("its title"));
}

}  // namespace
}  // namespace compatibility
