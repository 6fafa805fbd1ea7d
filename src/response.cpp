// Responses and the sea states of wind turbines.
#include <buffered_contours/response/impl/linear_response.ipp>
#include <buffered_contours/response/impl/long_term.ipp>
#include <buffered_contours/response/impl/transfer_function.ipp>
#include <buffered_contours/response/impl/wave_spectrum.ipp>
#include <buffered_contours/response/impl/wind_sea_states.ipp>
