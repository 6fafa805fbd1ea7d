#pragma once

#include <fmt/format.h>

#include <array>
#include <string>
#include <string_view>
#include <utility>

namespace bcontour {

inline constexpr auto examples = std::to_array<std::string_view>(
    {"contour --data buoy.txt --return-period 1,50 --report site.html",
     "contour --data 44005h*.txt.gz --columns WVHT,APD --method storms --return-period 20",
     "contour --data buoy.txt --return-period 50 --counts storms --kind classical,iform",
     "contour --data era5_*.nc --at 56.5,3.2 --return-period 50",
     "contour --data buoy.txt --return-period 100 --sectors 12 --direction-column MWD --rose rose.svg",
     "contour --model swell.toml --return-period 1,25,100 --svg swell.svg",
     "contour --model swell.toml --probability 1e-5 --kind buffered --json -",
     "contour --model swell.toml --return-period 50 --kind classical,iform,isorm --svg kinds.svg",
     "contour --model waves_and_wind.toml --return-period 50 --slice U=10,20,30 --svg slices.svg",
     "contour --model norway5.toml --return-period 50 --kind iform --at-winds 5,15,25",
     "inspect --data buoy.txt",
     "extremes --data buoy.txt --return-period 1,10,50 --svg return_levels.svg",
     "extremes --data maxima.csv --annual-maxima --return-period 100",
     "fit --data buoy.txt --recipe ew-hs-tz --output site.toml",
     "response --data buoy.txt --return-period 50 --rao heave.csv --svg heave.svg",
     "response --model swell.toml --return-period 100 --sd \"Hs / 4\" --crossing-period T",
     "reliability --model swell.toml --performance \"Hs * T - 55\" --return-period 25 --svg g.svg",
     "audit --model swell.toml --contour theirs.csv --svg audit.svg",
     "sample --model swell.toml --samples 100000 --csv synthetic.csv",
     "scatter --data buoy.txt --steps 0.5,1 --csv scatter.csv"});

/// A command's own examples. The whole tool has the first of each command.
inline std::string footer_of(std::string_view command) {
    std::string footer = "Examples:\n";
    std::string_view last;
    for (const std::string_view each : examples) {
        const std::string_view own = each.substr(0, each.find(' '));
        if (command.empty() ? std::exchange(last, own) != own : own == command)
            footer += fmt::format("  bcontour {}\n", each);
    }
    return footer +
           "\nThe exit status is 0 for a result, 2 for bad usage or input, 3 for a severe diagnostic with --strict, "
           "and 1 for anything else.";
}

}  // namespace bcontour
