// The C++ face of socket.sv. Verilator makes an unrelated class of each build, with the same ports.
#ifndef LS_SOCKET_H
#define LS_SOCKET_H

#include "bench/lockstep/rtl.h"

#include <verilated.h>

struct ls_rtl {
    virtual ~ls_rtl() = default;
    virtual void power_on(const uint8_t *ram, bool seg_active_low) = 0;
    virtual void tick() = 0;
    virtual void set_pin(ls_pin pin, bool level) = 0;
    virtual void set_keys(uint64_t keys) = 0;
    virtual void read_ram(uint8_t *ram) const = 0;

    explicit ls_rtl(uint32_t seed);

    VerilatedContext context;
    ls_levels levels{};
};

namespace lockstep {

template <class Top> class socket final : public ls_rtl {
  public:
    // With STB high from the start, as in most benches, the serial side sees no edge of its reset.
    explicit socket(uint32_t seed) : ls_rtl(seed), top(&context) {
        top.stb = top.clk = top.din = 1;
        top.osc = 0;
        top.rst_n = 1;
        top.eval();
    }

    // The reset comes before the pins go back to idle, so that it alone must end an open frame.
    void power_on(const uint8_t *ram, bool seg_active_low) override {
        for (unsigned word = 0; word < LS_RAM_BYTES / 4; word++)
            top.power_on_ram[word] = 0;
        for (unsigned i = 0; i < LS_RAM_BYTES; i++)
            top.power_on_ram[i / 4] |= uint32_t{ram[i]} << (i % 4 * 8);
        top.active_low = seg_active_low;
        top.switches = 0;
        top.rst_n = 0;
        top.eval();
        top.stb = top.clk = top.din = 1;
        top.eval();
        top.rst_n = 1;
        settle();
    }

    void tick() override {
        top.osc = 1;
        top.eval();
        top.osc = 0;
        settle();
    }

    void set_pin(ls_pin pin, bool level) override {
        (pin == LS_STB ? top.stb : pin == LS_CLK ? top.clk : top.din) = level;
        settle();
    }

    void set_keys(uint64_t keys) override {
        top.switches = keys;
        settle();
    }

    void read_ram(uint8_t *ram) const override {
        for (unsigned i = 0; i < LS_RAM_BYTES; i++)
            ram[i] = static_cast<uint8_t>(top.ram[i / 4] >> (i % 4 * 8));
    }

  private:
    void settle() {
        top.eval();
        levels = {top.seg_pins, top.grid_pins, top.pull != 0, top.line != 0};
    }

    Top top;
};

template <class Top> ls_rtl *make(uint32_t seed) {
    return new socket<Top>(seed);
}

// Each build adds itself to a list, so a program has just those that it is linked with.
struct build {
    using maker = ls_rtl *(*)(uint32_t seed);
    build(const char *name, maker make) noexcept;

    const char *name;
    maker make;
    const build *next;
};

} // namespace lockstep

#endif
