/* Loads the sketch, and takes turns with its thread. */
#include "sim/base/units.h"
#include "sim/firmware/sketch/state.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio_ext.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STOP_SIGNAL = SIGUSR1, LARGEST_FRAME = 1 << 20 };

vk_sketch *vk_running_sketch;

void vk_sketch_give_turn(vk_sketch *sketch) {
    sem_post(&sketch->caller_turn);
    while (sem_wait(&sketch->sketch_turn) != 0)
        ;
}

void vk_sketch_halt(vk_sketch *sketch) {
    sketch->firmware.halted = true;
    sem_post(&sketch->caller_turn);
    for (;;)
        pause();
}

static void find_base(vk_sketch *sketch, const void *code) {
    Dl_info object;
    if (!sketch->base && dladdr(code, &object))
        sketch->base = (uintptr_t)object.dli_fbase;
}

static bool add_call(const vk_sketch *sketch, vk_origin *origin, const void *return_address) {
    uintptr_t offset = (uintptr_t)return_address - sketch->base;
    if (offset >= sketch->size || origin->depth == VK_CALL_DEPTH)
        return false;
    origin->calls[origin->depth++] = (uint32_t)offset - 1;
    return true;
}

__attribute__((no_sanitize("address"))) vk_origin vk_sketch_origin(vk_sketch *sketch,
                                                                   vk_stack_frame frame) {
    vk_origin origin = {.time = sketch->now};
#if defined(__x86_64__) || defined(__i386__) || defined(__aarch64__)
    uintptr_t below = (uintptr_t)__builtin_frame_address(0);
    find_base(sketch, frame.return_address);
    while (add_call(sketch, &origin, frame.return_address) &&
           (uintptr_t)frame.caller - below - 1 < LARGEST_FRAME) {
        below = (uintptr_t)frame.caller;
        frame = (vk_stack_frame){frame.caller[0], frame.caller[1]};
    }
#else
    (void)frame;
#endif
    return origin;
}

/* Whether the signal came in an instruction that jumps to itself, as for `while (1);`. The compiler
 * does not report such a loop's blocks. */
static bool is_in_empty_loop(const ucontext_t *context) {
#if defined(__x86_64__)
    const void *code =
        (const void *)context->uc_mcontext.gregs[REG_RIP]; /* NOLINT(performance-no-int-to-ptr) */
    return memcmp(code, "\xEB\xFE", 2) == 0 || memcmp(code, "\x90\xEB\xFD", 3) == 0 ||
           memcmp(code, "\xEB\xFD", 2) == 0;
#elif defined(__aarch64__)
    return *(const uint32_t *)context->uc_mcontext.pc == 0x14000000;
#else
    (void)context;
    return false;
#endif
}

static void note_place_of_signal(vk_sketch *sketch) {
    void *frames[2 * VK_CALL_DEPTH];
    int count = backtrace(frames, VK_COUNT(frames));
    sketch->place = (vk_origin){.depth = 0};
    for (int i = 0; i < count; i++) /* the first is the interrupted instruction itself */
        add_call(sketch, &sketch->place, (const char *)frames[i] + !sketch->place.depth);
}

static void on_signal(int number, siginfo_t *info, void *context) {
    vk_sketch *sketch = vk_running_sketch;
    (void)info;
    if (!pthread_equal(pthread_self(), sketch->thread)) {
        signal(number, SIG_DFL); /* NOLINT(bugprone-signal-handler): our own fault comes again */
        raise(number);
        return;
    }
    sketch->signal = number;
    if (number != STOP_SIGNAL || !sketch->spins)
        note_place_of_signal(sketch);
    if (number == STOP_SIGNAL && is_in_empty_loop(context))
        vk_sketch_idle(sketch);
    vk_sketch_halt(sketch);
}

static void *run_thread(void *context) {
    static const int caught[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, STOP_SIGNAL};
    vk_sketch *sketch = context;
    void (*entry)(void) = NULL;
    sketch->thread = pthread_self();
    backtrace(&(void *){NULL}, 1); /* its first call loads a library, which a handler must not */
    sigaltstack(&(stack_t){.ss_sp = sketch->signal_stack, .ss_size = sizeof sketch->signal_stack},
                NULL);
    for (size_t i = 0; i < VK_COUNT(caught); i++)
        sigaction(caught[i],
                  &(struct sigaction){.sa_sigaction = on_signal,
                                      .sa_flags = SA_ONSTACK | SA_SIGINFO | SA_NODEFER},
                  NULL);
    void *object = dlopen(sketch->object.text, RTLD_NOW);
    if (object)
        *(void **)&entry = dlsym(object, "vk_sketch_main");
    if (!entry) {
        vk_error_set(&sketch->failure, "the compiled sketch does not load: %s", dlerror());
        vk_sketch_halt(sketch);
    }
    find_base(sketch, *(void **)&entry);
    sketch->started = true;
    vk_sketch_give_turn(sketch);
    entry();
    return NULL;
}

static vk_string describe(const void *processor, const vk_origin *origin) {
    return vk_debug_info_text(((const vk_sketch *)processor)->debug, origin->calls, origin->depth);
}

static double processor_seconds(pthread_t thread) {
    clockid_t clock = 0;
    struct timespec time = {0};
    if (pthread_getcpuclockid(thread, &clock) == 0)
        clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* A sketch that computes for a second, while no simulated time passes, is stopped. */
static bool await(vk_sketch *sketch, pthread_t thread, vk_error *error) {
    double busy_since = processor_seconds(thread);
    for (unsigned calls = sketch->calls;;) {
        struct timespec soon;
        clock_gettime(CLOCK_REALTIME, &soon);
        soon.tv_sec += soon.tv_nsec >= 900000000;
        soon.tv_nsec = (soon.tv_nsec + 100000000) % 1000000000;
        if (sem_timedwait(&sketch->caller_turn, &soon) == 0)
            break;
        if (calls != sketch->calls)
            busy_since = processor_seconds(thread);
        else if (processor_seconds(thread) - busy_since > 1)
            pthread_kill(thread, STOP_SIGNAL);
        calls = sketch->calls;
    }
    if (!sketch->signal || sketch->signal == STOP_SIGNAL) {
        vk_wiring_settle(&sketch->wiring);
        return true;
    }
    vk_string place = describe(sketch, &sketch->place);
    return VK_FAIL(error, "the sketch crashed (%s) at %s%s%s", strsignal(sketch->signal),
                   vk_time_text(sketch->now).text, *place.text ? " in " : "", place.text);
}

static bool run(vk_firmware *firmware, vk_error *error) {
    vk_sketch *sketch = (vk_sketch *)firmware;
    vk_running_sketch = sketch;
    sem_post(&sketch->sketch_turn);
    return await(sketch, sketch->thread, error);
}

/* Loads the object on the sketch's thread, which runs its global constructors. */
static bool start(vk_firmware *firmware, vk_error *error) {
    vk_sketch *sketch = (vk_sketch *)firmware;
    pthread_t thread;
    vk_running_sketch = sketch;
    /* The threads take turns, and a sketch that is stopped inside printf must not keep a lock. */
    __fsetlocking(stdout, FSETLOCKING_BYCALLER);
    __fsetlocking(stderr, FSETLOCKING_BYCALLER);
    sem_init(&sketch->sketch_turn, 0, 0);
    sem_init(&sketch->caller_turn, 0, 0);
    if (pthread_create(&thread, NULL, run_thread, sketch) != 0)
        return VK_FAIL(error, "cannot start a thread for the sketch");
    if (!await(sketch, thread, error))
        return false;
    if (*sketch->failure.text)
        return VK_FAIL(error, "%s", sketch->failure.text);
    return sketch->started ||
           VK_FAIL(error, "a global constructor never returns, so setup() is not reached");
}

/* The rest stays, since the sketch's thread waits on it for ever. */
static void close_sketch(vk_firmware *firmware) {
    vk_sketch *sketch = (vk_sketch *)firmware;
    vk_debug_info_close(sketch->debug);
    vk_wiring_close(&sketch->wiring);
}

static int find_pin(const void *processor, const char *name) {
    return vk_host_pin(((const vk_sketch *)processor)->board, name);
}

static vk_short_string name_pin(const void *processor, int pin) {
    return vk_host_pin_name(((const vk_sketch *)processor)->board, pin);
}

static bool connect(vk_sketch *sketch, vk_circuit *circuit, vk_error *error) {
    const vk_host_board *board = sketch->board;
    vk_wiring *wiring = &sketch->wiring;
    wiring->circuit = circuit;
    wiring->processor = sketch;
    wiring->find = find_pin;
    wiring->name = name_pin;
    wiring->examples = board->examples;
    wiring->describe = describe;
    wiring->look = vk_sketch_look;
    wiring->hear = vk_sketch_hear;
    wiring->scl = vk_host_pin(board, "SCL");
    wiring->sda = vk_host_pin(board, "SDA");
    wiring->supply = board->supply;
    return vk_wiring_open(wiring, error);
}

vk_firmware *vk_sketch_load(int object, const vk_host_board *board, vk_circuit *circuit,
                            vk_error *error) {
    vk_sketch *sketch = calloc(1, sizeof *sketch);
    vk_time call_time = circuit->settings.test.call_time;
    struct stat status = {0};
    if (!sketch) {
        (void)VK_NO_MEMORY(error);
        return NULL;
    }
    fstat(object, &status);
    /* The dynamic loader knows an object by its path, so this number must never be used again. */
    sketch->object = vk_format_short("/proc/self/fd/%d", fcntl(object, F_DUPFD_CLOEXEC, 0));
    sketch->debug = vk_debug_info_open(sketch->object.text, true);
    sketch->size = (uintptr_t)status.st_size;
    sketch->board = board;
    sketch->call_time = call_time ? call_time : board->call_time;
    sketch->last_loop_end = sketch->last_clock_read = VK_LONG_AGO;
    sketch->firmware = (vk_firmware){circuit, &sketch->wiring, start, run, .close = close_sketch};
    if (connect(sketch, circuit, error))
        return &sketch->firmware;
    close_sketch(&sketch->firmware);
    free(sketch);
    return NULL;
}
