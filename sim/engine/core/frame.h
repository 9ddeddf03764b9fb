/* One frame on the bus, as the chip framed it, and what it means. */
#ifndef VK_FRAME_H
#define VK_FRAME_H

#include "sim/engine/board/board.h"

enum { VK_FRAME_BYTES = 256 }; /* a longer frame is passed on in pieces */

typedef struct {
    vk_time start, end;
    uint64_t number; /* from 1 */
    uint64_t clocks, total_bytes;
    vk_expect kind;     /* what the command asked for */
    unsigned count;     /* of `bytes` */
    unsigned lost_bits; /* of an unfinished byte */
    bool cut;           /* the recording ended first, or has a gap */
    uint8_t command;
    uint8_t bytes[VK_FRAME_BYTES];
} vk_frame;

/* The first so many of `bytes` are the host's; the rest were read. */
static inline unsigned vk_frame_written(const vk_frame *frame) {
    if (frame->kind != VK_EXPECT_READ)
        return frame->count;
    return frame->total_bytes == frame->count;
}

/* As " 42 -> 01 00": each byte follows a space, and the chip's reply an arrow. */
typedef struct {
    char text[3 * VK_FRAME_BYTES + 8];
} vk_frame_hex;

/* Whether a correct driver would begin a frame with this byte. */
bool vk_command_is_usual(const vk_part *part, uint8_t command);

vk_frame_hex vk_frame_bytes(const vk_frame *frame);
vk_string vk_frame_meaning(const vk_frame *frame, const vk_board *board);

#endif
