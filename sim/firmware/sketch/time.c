/* The sketch's simulated time, the interrupts that come as it passes, and what the sketch spends it
 * on. Time passes in Arduino calls and, on a fast board, in the user's own code. */
#include "sim/firmware/sketch/state.h"

#define LONGEST_START (60 * VK_SECOND)
#define SPIN_STEP (100 * VK_US)
#define LONG_DELAY (100 * VK_MS)

enum { BLOCKS_BETWEEN_LOOKS = 1 << 12, BLOCKS_OF_A_SPIN = 1 << 20 };

void vk_sketch_hear(void *processor, int pin, bool level) {
    vk_pin_handler *handler = &((vk_sketch *)processor)->handlers[pin];
    handler->has_edge |= (handler->causes & (level ? VK_SKETCH_ON_RISE : VK_SKETCH_ON_FALL)) != 0;
}

static bool can_be_interrupted(const vk_sketch *sketch) {
    return sketch->wiring.watched_count && !sketch->interrupts_are_off && !sketch->is_in_handler;
}

static void run_handlers(vk_sketch *sketch) {
    for (unsigned i = 0; i < sketch->wiring.watched_count && can_be_interrupted(sketch); i++) {
        int pin = sketch->wiring.watched[i];
        vk_pin_handler *handler = &sketch->handlers[pin];
        unsigned level = sketch->wiring.pins[pin].level ? VK_SKETCH_ON_HIGH : VK_SKETCH_ON_LOW;
        if (!handler->has_edge && !(handler->causes & level))
            continue;
        handler->has_edge = false;
        sketch->is_in_handler = true;
        handler->handler();
        sketch->is_in_handler = sketch->interrupts_are_off = false;
    }
}

/* Goes from one change of the world to the next, so that a handler runs at the time of its edge. */
static void pass(vk_sketch *sketch, vk_time length, vk_stack_frame caller) {
    vk_time began = sketch->now;
    vk_time end = VK_MIN(began + length, VK_NEVER - 1);
    if (sketch->wiring.unsettled)
        vk_wiring_settle(&sketch->wiring);
    atomic_fetch_add_explicit(&sketch->calls, 1, memory_order_relaxed);
    /* Constructors hold the dynamic loader's lock, so they are not paused. */
    if (!sketch->started && end > LONGEST_START)
        vk_sketch_halt(sketch);
    run_handlers(sketch);
    while (sketch->now < end) {
        vk_time next = VK_MAX(VK_MIN(end, sketch->wiring.world.next), sketch->now);
        if (sketch->started && next > sketch->firmware.until) {
            sketch->now = VK_MAX(sketch->now, sketch->firmware.until);
            if (!sketch->is_idle)
                sketch->place = vk_sketch_origin(sketch, caller);
            sketch->wait_began = began;
            sketch->wait_length = length;
            vk_sketch_give_turn(sketch);
            continue;
        }
        sketch->now = next;
        vk_wiring_advance(&sketch->wiring, next);
        run_handlers(sketch);
    }
}

static vk_time charge_blocks(vk_sketch *sketch) {
    uint64_t blocks = sketch->blocks - sketch->charged_blocks;
    sketch->charged_blocks = sketch->blocks;
    return (vk_time)blocks * sketch->board->block_time;
}

static void pass_in_call(vk_time length, vk_stack_frame caller) {
    vk_sketch *sketch = vk_running_sketch;
    length += charge_blocks(sketch);
    sketch->blocks = sketch->charged_blocks = 0;
    sketch->spins = false;
    pass(sketch, length, caller);
}

void vk_sketch_wait(uint64_t nanoseconds) {
    if (nanoseconds)
        pass_in_call((vk_time)VK_MIN(nanoseconds, (uint64_t)(VK_TIME_LIMIT / VK_NS)) * VK_NS,
                     VK_CALLER());
}

void vk_sketch_call(void) {
    pass_in_call(vk_running_sketch->call_time, VK_CALLER());
}

/* A sketch that computes on and on may wait for an interrupt, so time must pass. If none can come,
 * time stands still, until the computing ends or the caller gives up on it. */
static void look_at_blocks(vk_sketch *sketch, vk_stack_frame caller) {
    if (sketch->blocks < BLOCKS_OF_A_SPIN) {
        if (sketch->board->block_time)
            pass(sketch, charge_blocks(sketch), caller);
        return;
    }
    if (!sketch->spins)
        sketch->spin_began = sketch->now;
    sketch->spins = true;
    sketch->place = vk_sketch_origin(sketch, caller);
    if (!can_be_interrupted(sketch))
        return;
    vk_time spent = charge_blocks(sketch);
    pass(sketch, VK_MAX(spent, SPIN_STEP), caller);
}

void vk_sketch_idle(vk_sketch *sketch) {
    sketch->is_idle = true;
    sketch->spin_began = sketch->now;
    while (can_be_interrupted(sketch))
        pass(sketch, LONG_DELAY, (vk_stack_frame){NULL, NULL});
    vk_sketch_halt(sketch);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the compiler calls it in each block of the user's code
 */
__attribute__((visibility("default"))) void __sanitizer_cov_trace_pc(void);

void __sanitizer_cov_trace_pc(void) {
    vk_sketch *sketch = vk_running_sketch;
    if (++sketch->blocks % BLOCKS_BETWEEN_LOOKS == 0)
        look_at_blocks(sketch, VK_CALLER());
}
/* NOLINTEND(bugprone-reserved-identifier) */

uint64_t vk_sketch_now(void) {
    return (uint64_t)(vk_running_sketch->now / VK_NS);
}

uint64_t vk_sketch_clock(void) {
    vk_running_sketch->last_clock_read = vk_running_sketch->now;
    return vk_sketch_now();
}

void vk_sketch_attach(unsigned pin, void (*handler)(void), unsigned causes) {
    vk_sketch *sketch = vk_running_sketch;
    if (pin >= VK_MCU_PINS)
        return;
    sketch->handlers[pin] = (vk_pin_handler){handler, handler ? causes : 0, false};
    vk_wiring_note_interrupt(&sketch->wiring, (int)pin, handler && causes);
    vk_wiring_watch(&sketch->wiring, (int)pin, handler && causes);
}

void vk_sketch_allow_interrupts(bool allowed) {
    vk_running_sketch->interrupts_are_off = !allowed;
    run_handlers(vk_running_sketch);
}

void vk_sketch_end_loop(void) {
    vk_running_sketch->last_loop_end = vk_running_sketch->now;
}

void vk_sketch_exit(int status) {
    vk_sketch *sketch = vk_running_sketch;
    sketch->has_exited = true;
    sketch->status = status;
    sketch->place = vk_sketch_origin(sketch, VK_CALLER());
    vk_sketch_halt(sketch);
}

vk_activity vk_sketch_look(const void *processor, vk_time from) {
    const vk_sketch *sketch = processor;
    const vk_wiring *wiring = &sketch->wiring;
    vk_activity activity = {.doing = VK_WAITS,
                            .since = VK_MAX(VK_MAX(sketch->last_loop_end, wiring->last_traffic), 0),
                            .last_pass = VK_MAX(sketch->last_loop_end, 0),
                            .place = wiring->describe(sketch, &sketch->place),
                            .reads_serial = wiring->last_serial_read >= from,
                            .has_read_serial = wiring->last_serial_read != VK_LONG_AGO,
                            .status = sketch->status};
    bool polls = activity.reads_serial || wiring->last_poll.time >= from;
    if (sketch->has_exited) {
        activity.doing = VK_ENDED;
        activity.since = sketch->now;
    } else if (sketch->is_idle) {
        activity.doing = VK_HALTED;
        activity.since = sketch->spin_began;
    } else if (sketch->firmware.halted) {
        activity.doing = VK_HANGS;
        activity.since = sketch->spins ? sketch->spin_began : sketch->now;
    } else if (sketch->spins) {
        activity.since = sketch->spin_began;
    } else if (sketch->last_loop_end >= from) {
        activity.doing = VK_WORKS;
    } else if (!polls && sketch->wait_length >= LONG_DELAY) {
        activity.doing = VK_DELAYS;
        activity.since = sketch->wait_began;
    } else {
        activity.time_may_end_it = !polls || sketch->last_clock_read >= from;
    }
    return activity;
}
