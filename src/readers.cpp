// Records, contours and RAOs from text and from memory.
#include <buffered_contours/io/impl/contour_file.ipp>
#include <buffered_contours/io/impl/data_table.ipp>
#include <buffered_contours/io/impl/dataset.ipp>
#include <buffered_contours/io/impl/rao_file.ipp>
#include <buffered_contours/io/impl/record.ipp>
#include <buffered_contours/io/impl/text_file.ipp>
