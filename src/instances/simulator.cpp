// Responses from a simulator's runs. Its dense algebra makes it a unit of its own.
#include <buffered_contours/simulator/impl/runs.ipp>
