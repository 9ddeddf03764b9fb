#include "sim/firmware/sketch/sketch.h"

#include "sim/base/units.h"
#include "sim/firmware/elf/debug_info.h"
#include "sim/firmware/sketch/arduino/simulator.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio_ext.h>
#include <sys/stat.h>
#include <unistd.h>

#define LONGEST_START (60 * VK_SECOND)

enum { UNO_SDA = 18, UNO_SCL = 19, STOP_SIGNAL = SIGUSR1 };

/* The Arduino API passes no context, so this is a global. */
static struct {
    vk_firmware firmware;
    vk_wiring wiring;
    vk_short_string object; /* its path */
    vk_debug_info *debug;
    uintptr_t base, size; /* of its code */
    vk_time now, call_time;
    pthread_t thread;
    sem_t sketch_turn, caller_turn;
    atomic_uint calls;
    bool started; /* its global constructors have run */
    int signal;
    void *crash[2 * VK_CALL_DEPTH];
    int crash_depth;
    vk_error failure;
} sketch;

static void wait_for_turn(void) {
    sem_post(&sketch.caller_turn);
    while (sem_wait(&sketch.sketch_turn) != 0)
        ;
}

void vk_sketch_halt(void) {
    sketch.firmware.halted = true;
    sem_post(&sketch.caller_turn);
    for (;;)
        pause();
}

static void pass(vk_time length) {
    if (sketch.firmware.circuit->unsettled)
        vk_wiring_settle(&sketch.wiring);
    atomic_fetch_add_explicit(&sketch.calls, 1, memory_order_relaxed);
    sketch.now = VK_MIN(sketch.now + length, VK_NEVER);
    /* Constructors hold the dynamic loader's lock, so they are not paused. */
    if (!sketch.started && sketch.now > LONGEST_START)
        vk_sketch_halt();
    while (sketch.started && sketch.now > sketch.firmware.until)
        wait_for_turn();
}

void vk_sketch_wait(uint64_t nanoseconds) {
    if (nanoseconds)
        pass((vk_time)VK_MIN(nanoseconds, (uint64_t)(VK_TIME_LIMIT / VK_NS)) * VK_NS);
}

void vk_sketch_call(void) {
    pass(sketch.call_time);
}

uint64_t vk_sketch_now(void) {
    return (uint64_t)(sketch.now / VK_NS);
}

static void find_base(const void *code) {
    Dl_info object;
    if (!sketch.base && dladdr(code, &object))
        sketch.base = (uintptr_t)object.dli_fbase;
}

static bool add_call(vk_origin *origin, const void *return_address) {
    uintptr_t offset = (uintptr_t)return_address - sketch.base;
    if (offset >= sketch.size || origin->depth == VK_CALL_DEPTH)
        return false;
    origin->calls[origin->depth++] = (uint32_t)offset - 1;
    return true;
}

/* On x86 and AArch64, a frame begins with the caller's frame and the return address. */
__attribute__((no_sanitize("address"))) static vk_origin callers(void *const *frame) {
    vk_origin origin = {.time = sketch.now};
#if defined(__x86_64__) || defined(__i386__) || defined(__aarch64__)
    find_base(frame[1]);
    while (add_call(&origin, frame[1]) && (uintptr_t)frame[0] - (uintptr_t)frame - 1 < 1 << 20)
        frame = frame[0];
#else
    (void)frame;
#endif
    return origin;
}

void vk_sketch_drive(unsigned pin, vk_sketch_level level) {
    if (pin >= VK_MCU_PINS)
        return;
    vk_wiring_set(&sketch.wiring, (int)pin,
                  level == VK_SKETCH_RELEASED ? VK_PIN_FLOATING : level == VK_SKETCH_HIGH);
    if (!sketch.wiring.changed)
        return;
    vk_origin origin = callers(__builtin_frame_address(0));
    vk_wiring_drive(&sketch.wiring, &origin);
}

int vk_sketch_sense(unsigned pin) {
    if (pin >= VK_MCU_PINS || !vk_wiring_is_connected(&sketch.wiring, (int)pin))
        return pin >= VK_MCU_PINS || sketch.wiring.pins[pin].state & VK_PIN_HIGH;
    vk_origin origin = callers(__builtin_frame_address(0));
    return vk_wiring_read(&sketch.wiring, (int)pin, &origin);
}

static void on_signal(int number) {
    if (!pthread_equal(pthread_self(), sketch.thread)) {
        signal(number, SIG_DFL); /* NOLINT(bugprone-signal-handler): our own fault comes again */
        raise(number);
        return;
    }
    sketch.signal = number;
    sketch.crash_depth = backtrace(sketch.crash, VK_COUNT(sketch.crash));
    vk_sketch_halt();
}

static void *run_thread(void *unused) {
    static const int caught[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, STOP_SIGNAL};
    static char signal_stack[1 << 17];
    void (*entry)(void) = NULL;
    sketch.thread = pthread_self();
    backtrace(sketch.crash, 1); /* its first call loads a library, which a handler must not */
    sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
    for (size_t i = 0; i < VK_COUNT(caught); i++)
        sigaction(caught[i], &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_ONSTACK},
                  NULL);
    void *object = dlopen(sketch.object.text, RTLD_NOW);
    if (object)
        *(void **)&entry = dlsym(object, "vk_sketch_main");
    if (!entry) {
        vk_error_set(&sketch.failure, "the compiled sketch does not load: %s", dlerror());
        vk_sketch_halt();
    }
    find_base(*(void **)&entry);
    sketch.started = true;
    wait_for_turn();
    entry();
    return unused;
}

static vk_string describe(const void *unused, const vk_origin *origin) {
    (void)unused;
    return vk_debug_info_text(sketch.debug, origin->calls, origin->depth);
}

static double processor_seconds(pthread_t thread) {
    clockid_t clock = 0;
    struct timespec time = {0};
    if (pthread_getcpuclockid(thread, &clock) == 0)
        clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* A sketch that computes for a second and calls nothing has ended in `while (1);`. */
static bool await(pthread_t thread, vk_error *error) {
    double busy_since = processor_seconds(thread);
    for (unsigned calls = sketch.calls;;) {
        struct timespec soon;
        clock_gettime(CLOCK_REALTIME, &soon);
        soon.tv_sec += soon.tv_nsec >= 900000000;
        soon.tv_nsec = (soon.tv_nsec + 100000000) % 1000000000;
        if (sem_timedwait(&sketch.caller_turn, &soon) == 0)
            break;
        if (calls != sketch.calls)
            busy_since = processor_seconds(thread);
        else if (processor_seconds(thread) - busy_since > 1)
            pthread_kill(thread, STOP_SIGNAL);
        calls = sketch.calls;
    }
    if (!sketch.signal || sketch.signal == STOP_SIGNAL) {
        vk_wiring_settle(&sketch.wiring);
        return true;
    }
    vk_origin origin = {.depth = 0};
    for (int i = 0; i < sketch.crash_depth; i++) /* the first is the faulting instruction itself */
        add_call(&origin, (const char *)sketch.crash[i] + !origin.depth);
    vk_string place = describe(NULL, &origin);
    return VK_FAIL(error, "the sketch crashed (%s) at %s%s%s", strsignal(sketch.signal),
                   vk_time_text(sketch.now).text, *place.text ? " in " : "", place.text);
}

static bool run(vk_firmware *firmware, vk_error *error) {
    (void)firmware;
    sem_post(&sketch.sketch_turn);
    return await(sketch.thread, error);
}

static int find_pin(const void *unused, const char *name) {
    (void)unused;
    if (vk_is_one_of(name, "SDA SCL"))
        return vk_is_one_of(name, "SDA") ? UNO_SDA : UNO_SCL;
    return vk_arduino_pin(name, VK_MCU_PINS - 1, 7);
}

static vk_short_string name_pin(int pin) {
    return vk_format_short("%d", pin);
}

/* Loads the object on the sketch's thread, which runs its global constructors. */
static bool start(vk_firmware *firmware, vk_error *error) {
    pthread_t thread;
    (void)firmware;
    /* The threads take turns, and a sketch that is stopped inside printf must not keep a lock. */
    __fsetlocking(stdout, FSETLOCKING_BYCALLER);
    __fsetlocking(stderr, FSETLOCKING_BYCALLER);
    sem_init(&sketch.sketch_turn, 0, 0);
    sem_init(&sketch.caller_turn, 0, 0);
    if (pthread_create(&thread, NULL, run_thread, NULL) != 0)
        return VK_FAIL(error, "cannot start a thread for the sketch");
    if (!await(thread, error))
        return false;
    if (*sketch.failure.text)
        return VK_FAIL(error, "%s", sketch.failure.text);
    return sketch.started ||
           VK_FAIL(error, "a global constructor never returns, so setup() is not reached");
}

bool vk_sketch_load(int object, vk_circuit *circuit, vk_time call_time, vk_firmware **firmware,
                    vk_wiring **wiring, vk_error *error) {
    struct stat status = {0};
    fstat(object, &status);
    sketch.object = vk_format_short("/proc/self/fd/%d", object);
    sketch.debug = vk_debug_info_open(sketch.object.text, true);
    sketch.size = (uintptr_t)status.st_size;
    sketch.call_time = call_time;
    sketch.firmware = (vk_firmware){.circuit = circuit, .start = start, .run = run};
    sketch.wiring = (vk_wiring){.circuit = circuit,
                                .find = find_pin,
                                .name = name_pin,
                                .examples = "numbers from 0 to 95, or as A0 to A7, SDA or SCL",
                                .describe = describe};
    *firmware = &sketch.firmware;
    *wiring = &sketch.wiring;
    return vk_wiring_connect(&sketch.wiring, UNO_SCL, UNO_SDA, error);
}
