#include "sim/base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>

/* The length of the printable character at `at`, or 0. */
static size_t printable_length(const unsigned char *at) {
    static const uint32_t smallest[] = {0, 0, 0xA0, 0x800, 0x10000};
    if (*at < 0x80)
        return *at >= ' ' && *at != 0x7F;
    if (*at < 0xC0 || *at > 0xF4)
        return 0;
    size_t length = *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : 4;
    uint32_t code = *at & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3FU);
    }
    bool forbidden = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
    /* These reorder the text after them, or break the line. */
    forbidden |= (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code >= smallest[length] && code <= 0x10FFFF && !forbidden ? length : 0;
}

void vk_make_printable(char *text) {
    while (*text) {
        size_t length = printable_length((const unsigned char *)text);
        if (length)
            text += length;
        else
            *text++ = '?';
    }
}

/* Drops a last character that a cut has left incomplete, so that UTF-8 stays UTF-8. */
static void drop_cut_character(char *text, size_t length) {
    size_t start = length;
    while (start && length - start < 3 && ((unsigned char)text[start - 1] & 0xC0) == 0x80)
        start--;
    const unsigned char *last = (const unsigned char *)text + start - (start > 0);
    if (start && *last >= 0xC0 && !printable_length(last))
        text[start - 1] = 0;
}

vk_string vk_printable(const char *text) {
    vk_string phrase;
    vk_copy(phrase.text, sizeof phrase.text, text);
    vk_make_printable(phrase.text);
    return phrase;
}

vk_short_string vk_format_short(const char *format, ...) {
    vk_short_string word;
    va_list args;
    va_start(args, format);
    if (vsnprintf(word.text, sizeof word.text, format, args) >= (int)sizeof word.text)
        drop_cut_character(word.text, sizeof word.text - 1);
    va_end(args);
    return word;
}

void vk_copy(char *buffer, size_t size, const char *text) {
    size_t length = strnlen(text, size - 1);
    memcpy(buffer, text, length);
    buffer[length] = 0;
    if (length == size - 1)
        drop_cut_character(buffer, length);
}

void vk_append(char *buffer, size_t size, const char *format, ...) {
    size_t used = strlen(buffer);
    va_list args;
    va_start(args, format);
    if (vsnprintf(buffer + used, size - used, format, args) >= (int)(size - used))
        drop_cut_character(buffer, size - 1);
    va_end(args);
}

char *vk_trim(char *text) {
    while (isspace((unsigned char)*text))
        text++;
    for (size_t end = strlen(text); end && isspace((unsigned char)text[end - 1]); end--)
        text[end - 1] = 0;
    return text;
}

char *vk_plain_spaces(char *text) {
    char *to = strstr(text, "\u00A0");
    for (const char *at = to; at; at++, to++) {
        *to = *at;
        if (!*at)
            break;
        if (at[0] == '\xC2' && at[1] == '\xA0') {
            *to = ' ';
            at++;
        }
    }
    return text;
}

bool vk_starts_with(const char *text, const char *prefix) {
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool vk_ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text);
    size_t tail = strlen(suffix);
    return length >= tail && strcasecmp(text + length - tail, suffix) == 0;
}

bool vk_is_one_of(const char *word, const char *words) {
    size_t wanted = strlen(word);
    while (*words) {
        size_t length = strcspn(words, " ");
        if (length == wanted && strncasecmp(word, words, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

const char *vk_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

static const char hex_digits[] = "0123456789abcdef";

void vk_hex(char *hex, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        *hex++ = hex_digits[bytes[i] >> 4];
        *hex++ = hex_digits[bytes[i] & 15];
    }
    *hex = 0;
}

static long hex_value(char digit) {
    return strchr(hex_digits, tolower((unsigned char)digit)) - hex_digits;
}

bool vk_parse_hex(const char *text, uint8_t *bytes, size_t capacity, size_t *count) {
    for (*count = 0;; text += 2) {
        text += strspn(text, " \t,");
        if (!*text)
            return true;
        if (vk_starts_with(text, "0x"))
            text += 2;
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]) ||
            *count == capacity)
            return false;
        bytes[(*count)++] = (uint8_t)(hex_value(text[0]) * 16 + hex_value(text[1]));
    }
}
