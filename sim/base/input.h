/* All text and waveform input is read through here. It may come from a path or a pipe, and it may
 * be gzipped. Byte-order marks are dropped, and UTF-16 is converted to UTF-8.
 *
 * A reader sees a window of bytes that slides forward through the file. */
#ifndef VK_INPUT_H
#define VK_INPUT_H

#include "sim/base/array.h"
#include "sim/base/text.h"

#include <stdint.h>

/* The size of one read. It is small enough to stay in the processor's cache until it is parsed.
 * The fuzzers are built with a smaller block. */
#ifndef VK_INPUT_BLOCK
#define VK_INPUT_BLOCK (128 << 10)
#endif

enum {
    VK_MAX_LINE = 32 * VK_INPUT_BLOCK, /* 4 MiB; also bounds a VCD token */
    VK_INPUT_SLACK = 64 /* zero bytes around the window, so that readers may load whole words */
};

#define VK_MAX_UNPACKED (UINT64_C(64) << 30)
#define VK_MAX_SPOOLED (UINT64_C(4) << 30)

typedef struct vk_unpacker vk_unpacker;

typedef struct {
    char *at, *end; /* unread bytes */
    char *begin;    /* of the window */
    char *buffer;
    bool ended; /* nothing follows `end` */
    bool cut;   /* the gzip stream stopped early */
    vk_string name;
    bool has_lone_cr;      /* lines end in CR alone, so they are counted in a slower way */
    bool begins_after_cr;  /* the byte before `begin` was CR */
    uint64_t lines_before; /* the number of line endings before `begin` */
    uint64_t file_size;    /* 0 for a pipe */
    uint64_t file_read;
    int descriptor;
    vk_unpacker *unpacker;
    VK_ARRAY(char) line;    /* from vk_input_line */
    const char *line_start; /* where that line is in the window */
    bool line_ended;        /* false for a last line that has no line ending */
} vk_input;

/* Opens the file and fills the first window. The path "-" is standard input. */
bool vk_input_open(vk_input *input, const char *path, vk_error *error);

/* Reads from a copy of `descriptor`, starting at its current position. */
bool vk_input_adopt(vk_input *input, int descriptor, const char *name, vk_error *error);

/* It is safe to call this on a zeroed input. */
void vk_input_close(vk_input *input);

/* Keeps the unread bytes and adds more. Pointers into the window become invalid. */
bool vk_input_refill(vk_input *input, vk_error *error);

/* Sets `*line` to a copy of the next line without its line ending, or to NULL at the end. */
bool vk_input_line(vk_input *input, char **line, vk_error *error);

/* As vk_input_line, for a line of known length that is in the window with its line ending. */
bool vk_input_take_line(vk_input *input, size_t length, char **line, vk_error *error);

/* The line number, from 1, of a byte in the window. */
uint64_t vk_input_line_at(const vk_input *input, const char *at);

/* Makes `descriptor` a plain file of the decoded bytes, using a scratch file if necessary.
 * Call it before the first refill. */
bool vk_input_make_seekable(vk_input *input, vk_error *error);

/* Starts again at the first byte, after vk_input_make_seekable. */
bool vk_input_rewind(vk_input *input, vk_error *error);

#define VK_FAIL_AT(input, where, error, ...)                                                       \
    (vk_error_set(error, __VA_ARGS__), vk_input_place(input, where, error), false)

#define VK_FAIL_AT_LINE(input, error, ...)                                                         \
    VK_FAIL_AT(input, (input)->line_start, error, __VA_ARGS__)

/* Adds the file name and line number to the start of the error message. */
void vk_input_place(const vk_input *input, const char *at, vk_error *error);

#endif
