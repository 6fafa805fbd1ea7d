// Records, contours and RAOs from text.
#include <buffered_contours/io/impl/contour_file.ipp>
#include <buffered_contours/io/impl/rao_file.ipp>
#include <buffered_contours/io/impl/record.ipp>
#include <buffered_contours/io/impl/text_file.ipp>
