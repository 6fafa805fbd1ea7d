#pragma once

// Files, studies and reports are compiled code. This says so at once, where the linker would list missing symbols.
// The second macro is for a build that lists the files of src/ itself.
#if !defined(BUFFERED_CONTOURS_COMPILED) && !defined(BUFFERED_CONTOURS_TOOLKIT_SOURCES)
#error "this header needs the compiled library: target_link_libraries(my_program PRIVATE buffered_contours::compiled)"
#endif
