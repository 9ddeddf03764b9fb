/* Could an interrupt change a variable? This follows the code of every handler that is enabled. */
#include "sim/firmware/avr/machine.h"

typedef struct {
    const avr_t *core;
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

static void add_successors(search *all, uint32_t address, unsigned op) {
    uint32_t next = address + vk_op_bytes(op);
    uint32_t target = 0;
    all->is_lost |= vk_op_goes_by_pointer(op);
    if (vk_op_target(all->core, address, &target))
        add(all, target);
    if (vk_op_skips(op))
        add(all, next + vk_op_bytes(vk_avr_word(all->core, next)));
    if (!vk_op_is_return(op) && !vk_op_is_jmp(op) && !vk_op_is_rjmp(op))
        add(all, next);
}

/* The compiler reaches a global by its address, and an object's member through a pointer. So a
 * variable that is read in one way is taken to be written in the same way. */
static bool writes(const avr_t *core, uint32_t at, unsigned address) {
    unsigned op = vk_avr_word(core, at);
    if (!address)
        return vk_op_is_sts(op) || (vk_op_uses_pointer(op) && op & 0x0200);
    return vk_op_is_sts(op) && vk_avr_word(core, at + 2) == address;
}

static bool is_written_anywhere(const avr_t *core, unsigned address) {
    for (uint32_t at = 0; at < core->flashend; at += 2) {
        if (writes(core, at, address))
            return true;
    }
    return false;
}

bool vk_avr_handler_may_write(const vk_avr *machine, unsigned address) {
    avr_t *core = machine->core;
    search all = {core, .seen = calloc(core->flashend / 2 + 1, sizeof *all.seen)};
    bool found = !all.seen;
    for (unsigned i = 0; !found && i < core->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = core->interrupts.vector[i];
        if (avr_regbit_get(core, vector->enable))
            add(&all, (uint32_t)vector->vector * core->vector_size);
    }
    while (!found && all.to_read.count) {
        uint32_t at = all.to_read.at[--all.to_read.count];
        found = writes(core, at, address);
        add_successors(&all, at, vk_avr_word(core, at));
    }
    free(all.seen);
    free(all.to_read.at);
    return found || (all.is_lost && is_written_anywhere(core, address));
}
