#include "bench/lockstep/socket.h"

#include <cstring>
#include <string>

#if VM_COVERAGE
#include <unistd.h>
#include <verilated_cov.h>
#endif

namespace {

const lockstep::build *builds;

const lockstep::build *find(const char *name) {
    const lockstep::build *build = builds;
    while (build && std::strcmp(build->name, name) != 0)
        build = build->next;
    return build;
}

} // namespace

lockstep::build::build(const char *name, maker make) noexcept
    : name(name), make(make), next(builds) {
    builds = this;
}

ls_rtl::ls_rtl(uint32_t seed) {
    constexpr int random_bits = 2;
    context.threads(1);
    context.randReset(random_bits);
    // Verilator wants a positive seed, and takes 0 to mean any.
    context.randSeed(static_cast<int>(seed % INT32_MAX) + 1);
}

bool ls_rtl_exists(const char *build) {
    return find(build) != nullptr;
}

ls_rtl *ls_rtl_open(const char *build, uint32_t seed) {
    const lockstep::build *found = find(build);
    return found ? found->make(seed) : nullptr;
}

void ls_rtl_close(ls_rtl *rtl) {
#if VM_COVERAGE
    static unsigned serial;
    std::string file = "rtl-" + std::to_string(getpid()) + "-" + std::to_string(serial++) + ".dat";
    rtl->context.coveragep()->forcePerInstance(true);
    rtl->context.coveragep()->write(file.c_str());
#endif
    delete rtl;
}

void ls_rtl_power_on(ls_rtl *rtl, const uint8_t ram[LS_RAM_BYTES], bool seg_active_low) {
    rtl->power_on(ram, seg_active_low);
}

void ls_rtl_tick(ls_rtl *rtl) {
    rtl->tick();
}

void ls_rtl_set_pin(ls_rtl *rtl, ls_pin pin, bool level) {
    rtl->set_pin(pin, level);
}

void ls_rtl_set_keys(ls_rtl *rtl, uint64_t keys) {
    rtl->set_keys(keys);
}

const ls_levels *ls_rtl_levels(const ls_rtl *rtl) {
    return &rtl->levels;
}

void ls_rtl_ram(const ls_rtl *rtl, uint8_t ram[LS_RAM_BYTES]) {
    rtl->read_ram(ram);
}
