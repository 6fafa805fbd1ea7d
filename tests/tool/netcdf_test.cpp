#include "workspace.hpp"

namespace netcdf_test {

using testing::severity_of;
using testing::workspace;

/// Writes a file from netCDF's own text form, by ncgen.
void generate(const workspace& here, const std::string& name, const std::string& body,
              const std::string& kind = "nc4") {
    here.write("f.cdl", "netcdf f {" + body + "}");
    const testing::outcome done = here.run("--version && ncgen -k " + kind + " -o " + name + " f.cdl");
    REQUIRE_MESSAGE(done.status == 0, done.errors);
}

std::string series(const std::string& time_attributes, const std::string& times) {
    return "dimensions: time = 3; variables: double time(time); " + time_attributes +
           " float Hs(time); float Tp(time); data: time = " + times + "; Hs = 1, 2.2, 3; Tp = 5, 6, 7;";
}

/// Two rows of three points, of which the first is land. The height is ten times the point's number, plus the hour.
constexpr const char* grid = R"(
    dimensions: time = 2; latitude = 2; longitude = 3;
    variables: int time(time); time:units = "hours since 1900-01-01";
        float latitude(latitude); float longitude(longitude);
        short swh(time, latitude, longitude); swh:scale_factor = 0.1; swh:add_offset = 1.; swh:_FillValue = -32767s;
        float mwp(time, latitude, longitude);
    data: time = 1051896, 1051897; latitude = 61, 60; longitude = 358, 359, 360;
        swh = _, 10, 20, 30, 40, 50, _, 11, 21, 31, 41, 51; mwp = _, 6, 6, 6, 6, 6, _, 7, 7, 7, 7, 7;)";

std::string data_file(const std::string& name) {
    return "inspect --data '" + std::filesystem::absolute(testing::data_folder() / name).string() + "' ";
}

TEST_SUITE("tool") {
    TEST_CASE("a grid is read at its nearest sea point, in either format and with longitudes in either convention") {
        const workspace here;
        for (const std::string kind : {"classic", "64-bit-offset", "cdf5", "nc4"}) {
            generate(here, "g.nc", grid, kind);
            const auto result = here.result_of("inspect --data g.nc --at 60.1,-1");
            CHECK_NEAR(result["variables"][0]["max"].get<double>(), 5.1, 1e-12);
            CHECK(result["first_time"] == "2020-01-01 00:00");
            // A tenth of a degree of a great circle.
            CHECK_NEAR(result["files"][0]["point"]["distance_km"].get<double>(), 11.12, 0.01);
            CHECK(severity_of(result, "grid-point") == "note");
        }
        CHECK(here.result_of("inspect --data g.nc --at 61,358")["files"][0]["point"]["longitude"] == 359);
        here.check_refusal("inspect --data g.nc",
                           "from latitude 60 to 61 and longitude 358 to 360; say where to read it, with --at");
        here.check_refusal("inspect --data g.nc --at -1,60",
                           "is far outside the file, which has 6 points, from latitude 60");
        here.check_refusal("inspect --data g.nc --at 95,0", "must be a latitude from -90 to 90");
    }

    TEST_CASE("curved grids and lists of stations are read, and variables are found by their standard names") {
        const workspace here;
        const std::string variables = R"(
            variables: int64 t(t); t:units = "nanoseconds since 1970-01-01"; double lat(PLACE); double lon(PLACE);
                float part(PLACE, t); part:standard_name = "sea_surface_swell_wave_significant_height";
                float a(PLACE, t); string a:standard_name = "sea_surface_wave_significant_height"; float tp(PLACE, t);
            data: t = 1577836800000000000, 1577847600000000000; lat = 60, 60.1, 60.3, 60.4; lon = 2, 2.4, 1.9, 2.3;
                part = 9, 9, 9, 9, 9, 9, 9, 9; a = 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5; tp = 5, 6, 5, 6, 5, 6, 5, 6;)";
        for (const auto& [sizes, place] : {std::pair{"y = 2; x = 2;", "y, x"}, {"station = 4;", "station"}}) {
            generate(here, "g.nc",
                     "dimensions: t = 2; " + (sizes + boost::replace_all_copy(variables, "PLACE", place)));
            const auto result = here.result_of("inspect --data g.nc --at 60.3,2");
            CHECK(result["variables"][0]["mean"] == 3.25);
            CHECK(result["state_hours"] == 3);
        }
    }

    TEST_CASE("fill values, valid ranges and stated flags are left out, on whichever depth the waves are") {
        const workspace here;
        generate(here, "b.nc", R"(
            dimensions: TIME = 6; DEPTH = 2;
            variables: double TIME(TIME); TIME:units = "days since 1950-01-01T00:00:00Z";
                int VHM0(TIME, DEPTH); VHM0:scale_factor = 0.001f; VHM0:valid_max = 25000; VHM0:ancillary_variables = "VHM0_QC";
                byte VHM0_QC(TIME, DEPTH); VHM0_QC:flag_values = 1b, 3b, 4b, 9b;
                    VHM0_QC:flag_meanings = "good_data suspect bad_data missing_value";
                float VTPK(TIME, DEPTH); VTPK:missing_value = 77.f;
            data: TIME = 0, 0.125, 0.25, 0.375, 0.5, 0.625;
                VHM0 = _, 1500, _, 30000, _, 9000, _, 2500, _, 2000, _, 1000; VHM0_QC = 9, 1, 9, 1, 9, 4, 9, 3, 9, 1, 9, 1;
                VTPK = _, 5, _, 6, _, 7, _, 8, _, 77, _, 6;)");
        const auto result = here.result_of("inspect --data b.nc");
        CHECK(result["rows_used"] == 3);
        CHECK(result["variables"][0]["max"] == 2.5);
        CHECK(severity_of(result, "flags-unused") == "severe");
        CHECK(here.result_of("inspect --data b.nc --keep-flagged")["variables"][0]["max"] == 30);
        CHECK(here.result_of("inspect --data b.nc --where 'VHM0_QC == 1'")["rows_used"] == 2);
    }

    TEST_CASE("of several time axes the waves' own is used, and an ensemble is refused") {
        const workspace here;
        generate(here, "c.nc", R"(
            dimensions: sstTime = 2; waveTime = 3; member = 2;
            variables: int sstTime(sstTime); sstTime:units = "seconds since 1970-01-01 00:00:00 UTC"; float sst(sstTime);
                int waveTime(waveTime); waveTime:units = "seconds since 1970-01-01 00:00:00 UTC";
                float waveHs(waveTime); float waveTp(waveTime); float spread(waveTime, member);
                byte waveFlagPrimary(waveTime); waveFlagPrimary:flag_masks = 1b, 2b; waveFlagPrimary:flag_meanings = "edited failed";
            data: sstTime = 0, 60; sst = 9, 9; waveTime = 0, 1800, 3600; waveHs = 1, 2, 9; waveTp = 5, 6, 7;
                waveFlagPrimary = 0, 1, 3; spread = 1, 2, 3, 4, 5, 6;)");
        const auto result = here.result_of("inspect --data c.nc");
        CHECK(result["state_hours"] == 0.5);
        CHECK(result["variables"][0]["max"] == 2);
        here.check_refusal("inspect --data c.nc --columns waveHs,sst", "measured at different times");
        here.check_refusal("inspect --data c.nc --columns waveHs,spread", "2 values along \"member\"");
    }

    TEST_CASE("each calendar gives the times that its definition implies") {
        const workspace here;
        for (const auto& [attributes, times, last] : std::vector<std::array<std::string, 3>>{
                 // The standard calendar is Julian in the year 1, and so two days behind.
                 {R"(time:units = "days since 1-1-1 00:00:0.0";)", "737424, 737425, 737426", "2020-01-01 00:00"},
                 {R"(time:units = "days since 0001-01-01"; time:calendar = "proleptic_gregorian";)",
                  "737422, 737423, 737424", "2020-01-01 00:00"},
                 {R"(time:units = "days since 2000-01-01"; time:calendar = "noleap";)", "7357, 7358, 7359",
                  "2020-03-01 00:00"},
                 {R"(time:units = "days since 0211-01-01"; time:calendar = "360_day";)", "358, 359, 360.5",
                  "0212-01-01 12:00"},
                 {R"(time:units = "hours since 2020-01-01 06:00 +02:00";)", "0, 1, 2", "2020-01-01 06:00"}}) {
            generate(here, "t.nc", series(attributes, times));
            CHECK(here.result_of("inspect --data t.nc")["last_time"] == last);
        }
        generate(here, "t.nc", series(R"(time:units = "months since 2020-01-01";)", "0, 1, 2"));
        here.check_refusal("inspect --data t.nc", "--ignore-times");
    }

    TEST_CASE("NetCDF joins tables, and a file that is cut short or not local is refused") {
        const workspace here;
        generate(here, "a.nc", series(R"(time:units = "hours since 2020-01-01";)", "0, 1, 2"), "classic");
        here.write("b.csv", "time,Hm0,DPD\n2020-01-01 01:00,2.2,6\n2020-01-01 03:00,4,8\n");
        const auto result = here.result_of("inspect --data a.nc b.csv");
        CHECK(result["rows_used"] == 4);
        CHECK(severity_of(result, "rows-conflicting").empty());
        here.write("cut.nc", here.read("a.nc").substr(0, here.read("a.nc").size() - 4));
        here.check_refusal("inspect --data cut.nc", "cut short");
        here.check_refusal("inspect --data - <a.nc", "is NetCDF");
        here.check_refusal("inspect --data file:///no/such/file.nc", "never a URL");
    }
}

TEST_SUITE("data") {
    TEST_CASE("the public NetCDF files, spectra and scatter table give their documented counts and means") {
        struct expectation {
            std::string arguments;
            int used;
            std::array<double, 2> means;
            double tolerance = 1e-5;
        };
        const workspace here;
        for (const expectation& each : std::vector<expectation>{
                 {data_file("netcdf/era5_packed.nc") + "--at 55,6.5", 67, {4.34212, 9.01709}},
                 {data_file("netcdf/copernicus_grid.nc") + "--at 55.2,6.4", 8, {3.72625, 8.7225}},
                 {data_file("netcdf/copernicus_fino1.nc"), 1438, {1.52592, 7.00648}},
                 {data_file("netcdf/copernicus_61198.nc"), 668, {0.82832, 3.93045}},
                 {data_file("formats/ndbc_46022_spectra_1996.txt.gz"), 3296, {2.681, 9.93}, 0.005},
                 {data_file("formats/ndbc_46022_spectra_2014.txt.gz"), 2437, {2.118, 10.25}, 0.005},
                 {data_file("formats/scatter_per_cent.csv"), 14 * 21, {2.4409, 9.0059}, 1e-4}}) {
            INFO(each.arguments);
            const auto result = here.result_of(each.arguments);
            CHECK(result["rows_used"] == each.used);
            for (std::size_t k = 0; k < 2; ++k)
                CHECK_NEAR(result["variables"][k]["mean"].get<double>(), each.means[k], each.tolerance);
        }
        CHECK_NEAR(
            here.result_of(data_file("formats/ndbc_46097_realtime.txt") + "--columns WSPD,WVHT")["observed_years"]
                .get<double>(),
            0.123, 5e-4);
    }
}

}  // namespace netcdf_test
