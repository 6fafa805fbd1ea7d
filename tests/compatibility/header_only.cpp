// The manual's programs that need only the mathematics, in one file and with nothing but Eigen and Boost.
#include <buffered_contours/fitting.hpp>
#include <buffered_contours/reliability.hpp>
#include <buffered_contours/response.hpp>
#include <buffered_contours/rosenblatt.hpp>

// NOLINTBEGIN(*-suspicious-include)
#define main swell_main
#include "../../examples/swell.cpp"
#undef main

#define main wind_sea_main
#include "../../examples/wind_sea.cpp"
#undef main

#define main own_distribution_main
#include "../../examples/own_distribution.cpp"
#undef main

#define main own_estimator_main
#include "../../examples/own_estimator.cpp"
#undef main

#define main own_method_main
#include "../../examples/own_method.cpp"
#undef main

#define main own_form_main
#include "../../examples/own_form.cpp"
#undef main

#define main waves_and_wind_main
#include "../../examples/waves_and_wind.cpp"
#undef main

#define main sea_wall_main
#include "../../examples/sea_wall.cpp"
#undef main

#define main long_term_response_main
#include "../../examples/long_term_response.cpp"
#undef main
// NOLINTEND(*-suspicious-include)

int main() {
    return swell_main() + wind_sea_main() + own_distribution_main() + own_estimator_main() + own_method_main() +
           own_form_main() + waves_and_wind_main() + sea_wall_main() + long_term_response_main();
}
