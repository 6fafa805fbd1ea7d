#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/io/record.hpp>

#include <boost/algorithm/string.hpp>

#include <ctime>

#include "../support/checks.hpp"

namespace dialect_test {

namespace bc = buffered_contours;

/// A random record, and its bytes in a random dialect.
class saved_record {
public:
    explicit saved_record(std::uint64_t seed) : random_{seed, 0} {
        separator_ = pick({",", ";", "\t", "|", "  ", ", "});
        has_commas_ = chance(3);
        is_quoted_ = chance(4) || (has_commas_ && separator_[0] == ',');
        date_format_ = pick({"%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%SZ", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p",
                             "%d-%b-%Y %H:%M", "%Y%m%d%H", "%Y-%m-%d-%H", "%d/%m/%y %H:%M:%S"});
        step_hours = 3 * static_cast<int>(1 + random_() % 2);
        std::vector<std::string> lines = rows();
        if (chance(3)) std::ranges::reverse(lines);
        add_header(lines);
        bytes = encoded(boost::join(lines, pick({"\n", "\r\n", "\r", "\n\n"})) + pick({"", "\n", "\n\n"}));
    }

    std::string bytes;
    std::vector<double> values;
    std::vector<std::chrono::sys_seconds> times;
    int step_hours = 0;

private:
    bool chance(std::uint64_t one_in) { return random_() % one_in == 0; }
    std::string pick(const std::vector<std::string>& choices) { return choices[random_() % choices.size()]; }

    [[nodiscard]] std::string line_of(std::vector<std::string> fields) const {
        for (std::string& each : fields) each = is_quoted_ ? '"' + each + '"' : each;
        return boost::join(fields, separator_);
    }

    [[nodiscard]] std::string number(std::uint64_t hundredths) const {
        return std::to_string(hundredths / 100) + (has_commas_ ? "," : ".") +
               std::to_string(100 + hundredths % 100).substr(1);
    }

    // Fifteen days or more, so that one of them shows which number is the day.
    std::vector<std::string> rows() {
        std::vector<std::string> lines;
        const auto start = static_cast<std::time_t>(86400 * (random_() % 20000));
        const std::string missing = pick({"NaN", "MM", "-999", number(9900), separator_ == "  " ? "NA" : ""});
        for (std::time_t k = 0; k < 130; ++k) {
            const std::time_t time = start + 3600 * step_hours * k;
            std::tm parts{};
            std::array<char, 64> date{};
            const std::size_t length =
                std::strftime(date.data(), date.size(), date_format_.c_str(), gmtime_r(&time, &parts));
            const std::array hundredths{1 + random_() % 900, 200 + random_() % 1500};
            const bool is_missing = chance(12);
            if (chance(15)) continue;
            lines.push_back(
                line_of({{date.data(), length}, is_missing ? missing : number(hundredths[0]), number(hundredths[1])}));
            if (is_missing) continue;
            for (const std::uint64_t each : hundredths) values.push_back(static_cast<double>(each) / 100);
            times.emplace_back(std::chrono::seconds{time});
        }
        return lines;
    }

    void add_header(std::vector<std::string>& lines) {
        if (chance(4)) return;
        if (chance(3)) lines.insert(lines.begin(), line_of({"UTC", "m", "s"}));
        const std::string header =
            line_of({pick({"time", "Date"}), pick({"Hs", "hm0", "WVHT"}), pick({"Tz", "tp", "DPD"})});
        lines.insert(lines.begin(), chance(3) ? boost::to_upper_copy(header) : header);
        if (chance(3)) lines.insert(lines.begin(), pick({"Wave buoy 7, north", "# exported 2020-01-01", "B\xF8ye"}));
    }

    // The text so far is Latin-1.
    std::string encoded(const std::string& text) {
        const std::uint64_t kind = random_() % 4;
        std::string result = std::array{"", "\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"}.at(kind);
        for (const char each : text) {
            if (kind == 1 && each == '\xF8') {
                result += "ø";
            } else {
                result +=
                    kind < 2 ? std::string{each} : (kind == 2 ? std::string{each, '\0'} : std::string{'\0', each});
            }
        }
        return result;
    }

    bc::random_stream random_;
    std::string separator_;
    std::string date_format_;
    bool has_commas_ = false;
    bool is_quoted_ = false;
};

TEST_SUITE("io") {
    TEST_CASE("a record written in a random dialect reads back as it was") {
        for (std::uint64_t seed = 0; seed < 600; ++seed) {
            const saved_record saved{seed};
            CAPTURE(seed);
            const bc::decoded_text file = bc::decode_text(saved.bytes, "r.csv");
            INFO(file.text.substr(0, 200));
            bc::record found;
            REQUIRE_NOTHROW(found = bc::read_record(file));
            REQUIRE(std::ranges::equal(found.points.reshaped(), saved.values));
            REQUIRE(found.times == saved.times);
            CHECK(found.state_hours == saved.step_hours);
        }
    }

    TEST_CASE("a damaged record gives an error that names it, or a sound series that accounts for every row") {
        for (std::uint64_t seed = 0; seed < 1200; ++seed) {
            std::string bytes = saved_record{seed}.bytes;
            bc::random_stream random{seed, 1};
            const std::string alphabet = "0123456789999:-/+.,; \n\"TZpm";
            if (seed % 3 == 0) bytes.resize(1 + random() % bytes.size());
            for (std::uint64_t edit = 0; edit < seed % 7; ++edit) {
                const char letter = edit % 2 == 0 ? alphabet[random() % alphabet.size()] : static_cast<char>(random());
                const std::size_t place = random() % (bytes.size() + 1);
                bytes.replace(place, random() % 4, 1 + seed % 5 * (seed % 5), letter);
            }
            try {
                const bc::record found = bc::read_record(bc::decode_text(bytes, "r.csv"));
                CHECK(found.points.allFinite());
                CHECK(std::ranges::is_sorted(found.times));
                auto accounted = static_cast<std::size_t>(found.points.cols());
                for (const bc::dropped_rows& each : found.dropped) accounted += each.count;
                CHECK(accounted == found.rows_read);
            } catch (const bc::input_error& error) {
                CHECK_CONTAINS(error.what(), "r.csv");
            }
        }
    }
}

}  // namespace dialect_test
