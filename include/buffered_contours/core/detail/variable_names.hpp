#pragma once

#include <buffered_contours/core/variable_label.hpp>

#include <array>
#include <string_view>

// What providers call their variables. To teach the readers a name, add it to its row.
namespace buffered_contours::detail {

/// Names are folded: lower case, with no spaces or punctuation. A space parts one from the next.
struct known_names {
    quantity kind;
    /// Each is a whole name, and is of the whole sea and not of its swell alone.
    std::string_view whole;
    /// A name that has one of these in it. The first row that matches counts.
    std::string_view parts;
};

inline constexpr auto name_table = std::to_array<known_names>({

    {quantity::wave_height,
     // Usual symbols; ERA5; NDBC; Copernicus; Canada; Australia's IMOS; CF; ERA5's long name
     "h hs hm0 hmo hsig hsign h13 sigheight height swh wvht vhm0 vavh vtdh vghs vcar vwh wssh whth "
     "seasurfacewavesignificantheight significantheightofcombinedwindwavesandswell",
     "waveheight significantheight significantwaveh sigwaveh alturasig hauteursig altezzasig wellenhöhe wellenhoehe "
     "bølgehøyde bølgehøjde våghöjd golfhoogte"},
    {quantity::peak_period,
     "tp tp1 tps tpeak rtpeak dpd pp1d pwp vtpk vtp wppe seasurfacewaveperiodatvariancespectraldensitymaximum",
     "peakperiod peakwaveperiod periodpeak spectralpeak dominantperiod dominantwaveperiod densitymaximum periododepico "
     "periodopico periododipicco periodedepic periodepic périodedepic périodepic piekperiode"},
    {quantity::zero_crossing_period, "tz tm02 tm2 t02 apd mp2 vtm02 vtza",
     "zerocrossing zeroupcrossing zerodowncrossing secondfrequency"},
    {quantity::other_period, "te tm ta tm01 tm1 t01 tm10 tmm10 t0m1 tsig tmean mwp mp1 vtm10 vavt vgta wpmh wpfm wpth",
     "period périod"},
    {quantity::wind_speed, "u v uw vw ws wspd wind ff 10si",
     "windspeed windvelocity velocidaddelviento velocidadviento vitesseduvent windgeschwindigkeit vindhastighet "
     "windsnelheid"},
});

/// Symbols that keep their meaning as one word of a longer name, as in "Hs_obs". The shorter ones mean too many things.
inline constexpr std::string_view telling_symbols = "hs hm0 hmo hsig swh wvht tp tpeak tz tm02 tm01 tm10 ws wspd";

/// With a height in metres after it, each is a wind speed, as in "W100".
inline constexpr std::string_view wind_prefixes = "u w ws ff si wspd wind";

/// Parts of the names of what is not the whole sea's significant height or period, though it is called like them.
inline constexpr std::string_view partial_sea_parts =
    "max máx windsea windwave swell partition std mardeviento mardefondo infragrav error uncertain bias anomal";

/// Parts of the names of a sum of those.
inline constexpr std::string_view whole_sea_parts = "combined total andswell swelland";

/// Parts of the names of a wave height that is not a significant one, unless they also say so.
inline constexpr std::string_view other_height_parts = "max máx mean average avg rms rootmean tenth h110 crest";

/// Whole names of the columns that say where a row was measured.
inline constexpr std::string_view station_names =
    "station stationid stationname stationno stationnumber stationcode stn stnid site siteid sitename buoy buoyid "
    "location "
    "locationid platform platformid platformcode node nodeid point pointid gridpoint";
inline constexpr std::string_view latitude_names = "lat latitude latitud";
inline constexpr std::string_view longitude_names = "lon long lng longitude longitud";

/// Whole names of a compass direction, and parts of such names.
inline constexpr std::string_view direction_names =
    "wd mwd swd wwd dwi mdww mdts vmdr vped hcdt dp dm dpm thq dd theta thetam thetap th1m th1p dmd wavedp";
inline constexpr std::string_view direction_parts = "dir bearing heading azimuth richtung retning richting";

/// Whole names of a quality flag, and parts of such names.
inline constexpr std::string_view flag_names = "q qa qf qi status valid";
inline constexpr std::string_view flag_parts = "flag qual qc qartod calidad kwaliteit kvalitet";

/// Whole names of the column of a scatter table that says how often each row occurs.
inline constexpr std::string_view count_names =
    "count counts n num number nobs obs observations occurrence occurrences occurence occurences states size";
inline constexpr std::string_view share_names =
    "freq frequency probability prob p percent percentage pct share fraction weight weights hours";

}  // namespace buffered_contours::detail
