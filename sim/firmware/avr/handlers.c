/* Could an interrupt change a variable? This follows the code of every handler that is enabled. */
#include "sim/firmware/avr/machine.h"

typedef struct {
    const avr_t *core;
    const vk_debug_info *debug;
    bool *seen;                 /* for each word of flash */
    VK_ARRAY(uint32_t) to_read; /* addresses */
    bool is_lost;               /* a handler calls through a pointer, or memory ran out */
} search;

static void add(search *all, uint32_t address) {
    if (address >= all->core->flashend || all->seen[address / 2])
        return;
    all->seen[address / 2] = true;
    all->is_lost |= !VK_PUSH(all->to_read, address);
}

static bool is_in_file(const vk_debug_info *debug, uint32_t address, const char *name) {
    const char *file = vk_debug_info_file(debug, address);
    return vk_is_system_file(file) && vk_is_one_of(vk_base_name(file), name);
}

static void add_successors(search *all, uint32_t address, unsigned op) {
    uint32_t next = address + vk_op_bytes(op);
    uint32_t target = 0;
    /* Wire calls the program's own functions only as a target, which it never is here. */
    all->is_lost |= vk_op_goes_by_pointer(op) && !is_in_file(all->debug, address, "twi.c");
    if (vk_op_target(all->core, address, &target))
        add(all, target);
    if (vk_op_skips(op))
        add(all, next + vk_op_bytes(vk_avr_word(all->core, next)));
    if (!vk_op_is_return(op) && !vk_op_is_jmp(op) && !vk_op_is_rjmp(op))
        add(all, next);
}

/* A store through a pointer may reach anything. But the core's own reach only its buffers. */
static bool writes(const search *all, uint32_t at, unsigned address) {
    unsigned op = vk_avr_word(all->core, at);
    if (vk_op_is_sts(op))
        return !address || vk_avr_word(all->core, at + 2) == address;
    return vk_op_uses_pointer(op) && op & 0x0200 &&
           (!address || !vk_is_system_file(vk_debug_info_file(all->debug, at)));
}

bool vk_avr_handler_may_write(const vk_avr *machine, unsigned address) {
    avr_t *core = machine->core;
    search all = {core, machine->debug, .seen = calloc(core->flashend / 2 + 1, sizeof *all.seen)};
    bool found = !all.seen;
    for (unsigned i = 0; !found && i < core->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = core->interrupts.vector[i];
        if (avr_regbit_get(core, vector->enable))
            add(&all, (uint32_t)vector->vector * core->vector_size);
    }
    while (!found && all.to_read.count) {
        uint32_t at = all.to_read.at[--all.to_read.count];
        found = writes(&all, at, address);
        add_successors(&all, at, vk_avr_word(core, at));
    }
    free(all.seen);
    free(all.to_read.at);
    return found || all.is_lost;
}
