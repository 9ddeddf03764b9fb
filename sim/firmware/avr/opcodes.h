/* The few AVR instructions that vksim must tell apart, from the AVR Instruction Set Manual. */
#ifndef VK_AVR_OPCODES_H
#define VK_AVR_OPCODES_H

#include <sim_avr.h>
#include <stdbool.h>

enum {
    VK_OP_SLEEP = 0x9588,
    VK_OP_RETI = 0x9518,
    VK_OP_SEI = 0x9478,
    VK_OP_CLI = 0x94F8,
    VK_OP_JUMP_TO_ITSELF = 0xCFFF
};

/* The word at a byte address, or 0 past the end of the flash. */
static inline unsigned vk_avr_word(const avr_t *core, uint32_t address) {
    return address < core->flashend ? core->flash[address] + core->flash[address + 1] * 256U : 0;
}

/* The register that most instructions name in bits 4 to 8. */
static inline unsigned vk_op_register(unsigned op) {
    return op >> 4 & 31;
}

static inline bool vk_op_is_rcall(unsigned op) {
    return (op & 0xF000) == 0xD000;
}

static inline bool vk_op_is_rjmp(unsigned op) {
    return (op & 0xF000) == 0xC000;
}

static inline bool vk_op_is_branch(unsigned op) {
    return (op & 0xF800) == 0xF000;
}

static inline bool vk_op_is_jmp(unsigned op) {
    return (op & 0xFE0E) == 0x940C;
}

static inline bool vk_op_is_long_call(unsigned op) {
    return (op & 0xFE0E) == 0x940E;
}

/* ijmp, eijmp, icall and eicall. */
static inline bool vk_op_goes_by_pointer(unsigned op) {
    return (op & 0xFEEF) == 0x9409;
}

static inline bool vk_op_is_call(unsigned op) {
    const unsigned rcall_next = 0xD000; /* the compiler uses "rcall .+0" to reserve stack space */
    return vk_op_is_long_call(op) || (op & 0xFFEF) == 0x9509 ||
           (vk_op_is_rcall(op) && op != rcall_next);
}

/* ret and reti. */
static inline bool vk_op_is_return(unsigned op) {
    return (op & 0xFFEF) == 0x9508;
}

/* cpse, sbrc, sbrs, sbic and sbis. */
static inline bool vk_op_skips(unsigned op) {
    return (op & 0xFC00) == 0x1000 || (op & 0xFC08) == 0xFC00 || (op & 0xFD00) == 0x9900;
}

static inline bool vk_op_is_lds(unsigned op) {
    return (op & 0xFE0F) == 0x9000;
}

static inline bool vk_op_is_sts(unsigned op) {
    return (op & 0xFE0F) == 0x9200;
}

/* ld, ldd, st and std. Bit 9 is set in a store. */
static inline bool vk_op_uses_pointer(unsigned op) {
    const unsigned low_digits =
        1 << 0x1 | 1 << 0x2 | 1 << 0x9 | 1 << 0xA | 1 << 0xC | 1 << 0xD | 1 << 0xE;
    return (op & 0xD000) == 0x8000 || ((op & 0xFC00) == 0x9000 && low_digits >> (op & 15) & 1);
}

/* A quick test that is true for all instructions that can write a port, and for many others. */
static inline bool vk_op_may_write_port(unsigned op) {
    return (op & 0xC000) == 0x8000;
}

static inline uint32_t vk_op_bytes(unsigned op) {
    return vk_op_is_lds(op) || vk_op_is_sts(op) || vk_op_is_jmp(op) || vk_op_is_long_call(op) ? 4
                                                                                              : 2;
}

/* Where the jump, call or branch at `address` leads. False if it is none of those. */
static inline bool vk_op_target(const avr_t *core, uint32_t address, uint32_t *target) {
    unsigned op = vk_avr_word(core, address);
    uint32_t words = address / 2 + 1;
    if (vk_op_is_jmp(op) || vk_op_is_long_call(op))
        words = ((op >> 3 & 0x3E) | (op & 1)) << 16 | vk_avr_word(core, address + 2);
    else if (vk_op_is_rjmp(op) || vk_op_is_rcall(op))
        words += (op & 0x7FF) - (op & 0x800);
    else if (vk_op_is_branch(op))
        words += (op >> 3 & 0x3F) - (op >> 3 & 0x40);
    else
        return false;
    *target = 2 * words & core->flashend; /* a relative jump wraps round a small flash */
    return true;
}

#endif
