#include "sim/base/error.h"

#include "sim/base/text.h"

#include <stdarg.h>
#include <stdio.h>

void vk_error_set(vk_error *error, const char *format, ...) {
    va_list args;
    va_start(args, format);
    vsnprintf(error->text, sizeof error->text, format, args);
    va_end(args);
    vk_make_printable(error->text);
}

void vk_error_prefix(vk_error *error, const char *format, ...) {
    vk_error cause = *error;
    vk_error place;
    va_list args;
    va_start(args, format);
    vsnprintf(place.text, sizeof place.text, format, args);
    va_end(args);
    vk_error_set(error, "%s: %s", place.text, cause.text);
}
