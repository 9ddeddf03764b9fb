/* A running sketch, for the files of this folder. */
#ifndef VK_SKETCH_STATE_H
#define VK_SKETCH_STATE_H

#include "sim/firmware/elf/debug_info.h"
#include "sim/firmware/sketch/arduino/simulator.h"
#include "sim/firmware/sketch/sketch.h"
#include "sim/firmware/wiring.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

/* The start of a frame on x86 and AArch64. */
typedef struct {
    void *const *caller; /* its frame */
    const void *return_address;
} vk_stack_frame;

/* In a function that the sketch calls. */
#define VK_CALLER()                                                                                \
    ((vk_stack_frame){*(void *const *const *)__builtin_frame_address(0),                           \
                      __builtin_return_address(0)})

typedef struct {
    void (*handler)(void);
    unsigned causes;
    bool has_edge; /* that the handler has not yet been called for */
} vk_pin_handler;

typedef struct {
    vk_firmware firmware; /* must stay first */
    vk_wiring wiring;
    const vk_host_board *board;
    vk_short_string object; /* its path */
    vk_debug_info *debug;
    uintptr_t base, size; /* of its code */

    /* sketch.c */
    pthread_t thread;
    sem_t sketch_turn, caller_turn;
    atomic_uint calls;
    bool started; /* its global constructors have run */
    int signal;
    _Alignas(16) char signal_stack[1 << 20];
    vk_error failure;

    /* time.c */
    vk_time now, call_time;
    uint64_t blocks, charged_blocks; /* of the user's code, since its last Arduino call */
    vk_pin_handler handlers[VK_MCU_PINS];
    bool interrupts_are_off, is_in_handler;
    vk_time serial_free; /* when the last byte that was received ended */

    /* What it has been doing. */
    vk_origin place; /* where it last paused, or stopped */
    vk_time last_loop_end, last_clock_read, wait_began, wait_length, spin_began;
    bool spins;   /* it computes on and on */
    bool is_idle; /* it is in a loop with nothing in it */
    bool has_exited;
    int status;
} vk_sketch;

/* The Arduino API passes no context, so this is a global. */
extern vk_sketch *vk_running_sketch;

/* sketch.c. These are for the sketch's own thread. */
void vk_sketch_give_turn(vk_sketch *sketch);
__attribute__((noreturn)) void vk_sketch_halt(vk_sketch *sketch);

vk_origin vk_sketch_origin(vk_sketch *sketch, vk_stack_frame frame);

/* time.c */

/* In place of an empty loop: time passes only for the sake of interrupts. */
__attribute__((noreturn)) void vk_sketch_idle(vk_sketch *sketch);

void vk_sketch_hear(void *processor, int pin, bool level);
vk_activity vk_sketch_look(const void *processor, vk_time from);

#endif
