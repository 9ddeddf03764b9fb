#include "sim/engine/rules/key_reads.h"

static void keep_reply(vk_key_read_rules *rules, const vk_sim *sim) {
    const vk_frame *frame = &sim->frame;
    vk_key_reply reply = {.size = (uint8_t)VK_MIN(frame->count - 1, VK_MOST_KEY_BYTES),
                          .first = frame->start};
    memcpy(reply.bytes, frame->bytes + 1, reply.size);
    vk_key_reply *kept = rules->replies;
    vk_key_reply *end = kept + rules->reply_count;
    while (kept < end &&
           (kept->size != reply.size || memcmp(kept->bytes, reply.bytes, sizeof reply.bytes) != 0))
        kept++;
    if (kept == rules->replies + VK_KEPT_REPLIES) {
        rules->other_replies++;
        return;
    }
    if (kept == end)
        rules->replies[rules->reply_count++] = reply;
    kept->count++;
}

static void report_interleaved(vk_findings *findings, vk_place place) {
    VK_REPORT(findings, VK_RULE_INTERLEAVED, place,
              "a key read began inside a write frame, so the rest of the write is spoilt\n"
              "use the pins from one task only, or hold a mutex for each whole frame; do not read "
              "the keys in an interrupt handler");
}

/* Whether a three-wire write ends as a key read does: with 0x42, and then with the ones of a line
 * that nobody drives. The read may have begun inside a byte. `bits` is of the unfinished byte. */
static bool ends_as_a_read(const vk_sim *sim, unsigned bits) {
    const vk_frame *frame = &sim->frame;
    unsigned read_bytes = 1U + sim->chip.part->key_bytes;
    if (frame->count < read_bytes ||
        frame->total_bytes * VK_BYTE_BITS + bits == read_bytes * VK_BYTE_BITS)
        return false;
    /* The frame's last bits, the earliest lowest. */
    uint64_t tail = (uint64_t)sim->chip.bus.shift >> (VK_BYTE_BITS - bits);
    for (unsigned back = 1; back <= read_bytes; back++)
        tail = tail << VK_BYTE_BITS | frame->bytes[frame->count - back];
    uint64_t ones = (UINT64_C(1) << VK_BYTE_BITS * sim->chip.part->key_bytes) - 1;
    return tail >> bits == (ones << VK_BYTE_BITS | VK_CMD_DATA | VK_DATA_READ);
}

/* Those bytes are also valid display data, so they need a second sign. */
static void judge_three_wire_write(vk_key_read_rules *rules, const vk_framing_rules *framing,
                                   const vk_sim *sim, vk_findings *findings, unsigned bits) {
    if (sim->chip.part->keys == VK_KEYS_NONE || !ends_as_a_read(sim, bits))
        return;
    if (bits || (rules->last_byte_released && framing->driven_high[VK_DIO]))
        report_interleaved(findings, vk_frame_place(sim));
    else
        rules->suspect = vk_frame_place(sim);
}

/* On two wires, the read's own start cuts the write. After the read, the write goes on with no
 * start. */
static void judge_two_wire_frame(vk_key_read_rules *rules, const vk_sim *sim,
                                 const vk_event *event) {
    const vk_frame *frame = &sim->frame;
    if (frame->kind == VK_EXPECT_READ && rules->write_was_cut)
        rules->suspect = (vk_place){frame->start, frame->number, -1};
    bool no_data = frame->kind == VK_EXPECT_DATA && frame->total_bytes == 1;
    /* A start may come just after a stop that the host did not mean. */
    if (frame->clocks > 1)
        rules->write_was_cut =
            frame->kind != VK_EXPECT_READ && (!event->stop || event->bits_lost || no_data);
}

void vk_key_reads_frame_closes(vk_key_read_rules *rules, const vk_framing_rules *framing,
                               const vk_sim *sim, vk_findings *findings, const vk_event *event) {
    const vk_frame *frame = &sim->frame;
    bool read = frame->kind == VK_EXPECT_READ;
    if (read && frame->count > 1 && frame->total_bytes == frame->count)
        keep_reply(rules, sim);
    if (!sim->chip.part->bus.has_strobe)
        judge_two_wire_frame(rules, sim, event);
    else if (!read)
        judge_three_wire_write(rules, framing, sim, findings, event->bits);
    else if (frame->total_bytes == 1)
        VK_REPORT(findings, VK_RULE_CUT_READ, vk_frame_place(sim),
                  "STB rose before the first key byte, which ends the read; the host gets no "
                  "keys\nkeep STB low from 0x%02x to the last of the %d key bytes",
                  frame->command, sim->chip.part->key_bytes);
}

void vk_key_reads_pause_ends(vk_key_read_rules *rules, const vk_framing_rules *framing,
                             vk_findings *findings) {
    if (rules->suspect.frame && framing->stray_clocks > 1)
        report_interleaved(findings, rules->suspect);
    rules->suspect.frame = 0;
}
