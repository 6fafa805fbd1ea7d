// Tables, figures and reports.
#include <buffered_contours/io/impl/audit_figure.ipp>
#include <buffered_contours/io/impl/csv.ipp>
#include <buffered_contours/io/impl/design_basis_figures.ipp>
#include <buffered_contours/io/impl/design_basis_tables.ipp>
#include <buffered_contours/io/impl/extremes.ipp>
#include <buffered_contours/io/impl/fit_figures.ipp>
#include <buffered_contours/io/impl/html_report.ipp>
#include <buffered_contours/io/impl/model_file.ipp>
#include <buffered_contours/io/impl/ply.ipp>
#include <buffered_contours/io/impl/reliability_figure.ipp>
#include <buffered_contours/io/impl/study.ipp>
#include <buffered_contours/io/impl/svg.ipp>
#include <buffered_contours/io/impl/tables.ipp>
