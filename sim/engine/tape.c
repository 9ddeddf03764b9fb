#include "sim/engine/tape.h"

enum { MOST_MARKS = 1 << 20 }; /* beyond them, only a rule's first case is marked */

static void add_mark(void *context, const vk_finding *finding, vk_place place) {
    vk_tape *tape = context;
    vk_mark mark = {place.time, finding->rule, finding->severity};
    bool repeat = place.frame && tape->marked_frame[mark.rule] == place.frame;
    if ((finding->count > 1 && (repeat || tape->marks.count >= MOST_MARKS)) ||
        !VK_RESERVE(tape->marks, tape->marks.count + 1))
        return;
    tape->marked_frame[mark.rule] = place.frame;
    /* Some rules learn of a fault well after it. */
    size_t index = vk_tape_mark_after(tape, mark.time);
    vk_mark *at = tape->marks.at + index;
    memmove(at + 1, at, (tape->marks.count++ - index) * sizeof mark);
    *at = mark;
}

static void drop_oldest(vk_tape *tape) {
    free(tape->blocks.at[0]);
    memmove(tape->blocks.at, tape->blocks.at + 1, --tape->blocks.count * sizeof(void *));
    tape->count -= VK_TAPE_BLOCK;
    size_t old = vk_tape_mark_after(tape, vk_tape_start(tape));
    tape->marks.count -= old;
    if (old)
        memmove(tape->marks.at, tape->marks.at + old, tape->marks.count * sizeof(vk_mark));
}

static bool add_block(vk_tape *tape) {
    vk_tape_block *block = malloc(sizeof *block);
    if (!block || !vk_array_reserve(&tape->blocks.at, &tape->blocks.capacity,
                                    tape->blocks.count + 1, sizeof(void *))) {
        free(block);
        return false;
    }
    block->before = *tape->head;
    vk_sim_detach(&block->before);
    tape->blocks.at[tape->blocks.count++] = block;
    if (tape->most_blocks && tape->blocks.count > tape->most_blocks)
        drop_oldest(tape);
    return true;
}

bool vk_tape_attach(vk_tape *tape, vk_sim *head, vk_findings *findings) {
    tape->head = head;
    findings->listener = add_mark;
    findings->listener_context = tape;
    return add_block(tape);
}

size_t vk_tape_feed(vk_tape *tape, const vk_sample *samples, size_t count) {
    size_t done = 0;
    while (done < count) {
        if (tape->count == tape->blocks.count * VK_TAPE_BLOCK && !add_block(tape))
            break;
        size_t used = tape->count % VK_TAPE_BLOCK;
        size_t taken = VK_MIN(count - done, VK_TAPE_BLOCK - used);
        memcpy(tape->blocks.at[tape->blocks.count - 1]->samples + used, samples + done,
               taken * sizeof *samples);
        tape->count += taken;
        vk_sim_feed(tape->head, samples + done, taken);
        done += taken;
    }
    return done;
}

void vk_tape_feed_to(const vk_tape *tape, vk_sim *sim, size_t first, size_t end) {
    while (first < end) {
        size_t offset = first % VK_TAPE_BLOCK;
        size_t count = VK_MIN(end - first, VK_TAPE_BLOCK - offset);
        vk_sim_feed(sim, tape->blocks.at[first / VK_TAPE_BLOCK]->samples + offset, count);
        first += count;
    }
}

size_t vk_tape_after(const vk_tape *tape, vk_time time) {
    size_t low = 0;
    for (size_t high = tape->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (vk_tape_at(tape, middle).time <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t vk_tape_mark_after(const vk_tape *tape, vk_time time) {
    size_t low = 0;
    for (size_t high = tape->marks.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (tape->marks.at[middle].time <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void restore(const vk_tape *tape, vk_playhead *playhead, size_t block) {
    playhead->sim = tape->blocks.at[block]->before;
    playhead->next = block * VK_TAPE_BLOCK;
    vk_sim_update_keys(&playhead->sim); /* a key may have been pressed since the copy was made */
}

void vk_tape_rewind(const vk_tape *tape, vk_playhead *playhead) {
    restore(tape, playhead, 0);
}

void vk_tape_seek(const vk_tape *tape, vk_playhead *playhead, vk_time time) {
    size_t block = VK_MIN(vk_tape_after(tape, time) / VK_TAPE_BLOCK, tape->blocks.count - 1);
    /* A live run may have idled past `time` before the block's first sample. */
    if (block && tape->blocks.at[block]->before.now > time)
        block--;
    restore(tape, playhead, block);
    vk_tape_play(tape, playhead, time);
}

void vk_tape_play(const vk_tape *tape, vk_playhead *playhead, vk_time until) {
    size_t end = VK_MAX(vk_tape_after(tape, until), playhead->next);
    vk_tape_feed_to(tape, &playhead->sim, playhead->next, end);
    playhead->next = end;
    vk_sim_wait(&playhead->sim, until);
    vk_chip_run_to(&playhead->sim.chip, playhead->sim.now);
}

void vk_tape_free(vk_tape *tape) {
    for (size_t i = 0; i < tape->blocks.count; i++)
        free(tape->blocks.at[i]);
    free(tape->blocks.at);
    free(tape->marks.at);
    *tape = (vk_tape){.head = NULL};
}
