/* Every file is read through here: from a path or a pipe, gzipped or not, with byte-order marks
 * dropped and UTF-16 turned into UTF-8. Readers see a window of bytes that slides forward. */
#ifndef VK_INPUT_H
#define VK_INPUT_H

#include "sim/base/array.h"
#include "sim/base/text.h"

#include <stdint.h>

/* A block stays in the processor's cache between the kernel's copy and the reader. The fuzzers
 * build with a smaller one. */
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
    uint64_t lines_before; /* line ends ahead of `begin` */
    uint64_t file_size;    /* 0 for a pipe */
    uint64_t file_read;
    int descriptor;
    vk_unpacker *unpacker;
    VK_ARRAY(char) line;    /* from vk_input_line */
    const char *line_start; /* where that line is in the window */
    bool line_ended;        /* false for a last line that the file's end cuts */
} vk_input;

/* "-" is standard input. The first window is filled. */
bool vk_input_open(vk_input *input, const char *path, vk_error *error);

/* Reads from a copy of `descriptor`, from where it stands. */
bool vk_input_adopt(vk_input *input, int descriptor, const char *name, vk_error *error);

/* Safe on a zeroed input. */
void vk_input_close(vk_input *input);

/* Keeps the unread bytes and adds more. Pointers into the window go stale. */
bool vk_input_refill(vk_input *input, vk_error *error);

/* A copy of the next line without its end, or NULL in `*line` after the last one. */
bool vk_input_line(vk_input *input, char **line, vk_error *error);

/* The line, from 1, of a byte in the window. */
uint64_t vk_input_line_at(const vk_input *input, const char *at);

/* Makes `descriptor` a plain file of the decoded bytes, through a scratch file if need be.
 * Call it before the first refill. */
bool vk_input_make_seekable(vk_input *input, vk_error *error);

/* Starts again at the first byte, after vk_input_make_seekable. */
bool vk_input_rewind(vk_input *input, vk_error *error);

#define VK_FAIL_AT(input, where, error, ...)                                                       \
    (vk_error_set(error, __VA_ARGS__), vk_input_place(input, where, error), false)

#define VK_FAIL_AT_LINE(input, error, ...)                                                         \
    VK_FAIL_AT(input, (input)->line_start, error, __VA_ARGS__)

/* Puts the file and line ahead of the error. */
void vk_input_place(const vk_input *input, const char *at, vk_error *error);

#endif
