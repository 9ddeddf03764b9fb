/* Turns the file's changes into samples. Past the opening, a second thread reads ahead, since
 * parsing and simulating take about as long as each other. */
#include "sim/waveform/guess.h"

#include <pthread.h>

enum { BLOCK_SAMPLES = 16384, BLOCKS = 8 };

typedef struct {
    size_t count;
    vk_time end;
    double progress;
    bool last, failed;
    vk_sample at[BLOCK_SAMPLES + VK_BATCH + VK_MAX_VECTOR_BITS + 2];
} block;

struct vk_read_ahead {
    vk_source *source;
    vk_merger merger;
    size_t opening_used;
    vk_batch batch;
    vk_error error;
    bool threaded, finished;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t moved;
    size_t filled, taken; /* blocks, ever; the last one taken is still in use */
    bool stop;
    block blocks[BLOCKS];
};

vk_merger vk_merger_for(const uint32_t line[VK_PINS], vk_time start) {
    uint32_t pins = VK_ALL_HIGH * (VK_PIN_HIGH | VK_PIN_UNKNOWN);
    if (line[VK_STB] == VK_NO_LINE)
        pins = vk_pins_with(pins, VK_STB, VK_PIN_HIGH);
    return (vk_merger){{line[VK_STB], line[VK_CLK], line[VK_DIO]}, {start, pins}};
}

size_t vk_merge(vk_merger *merger, const vk_change *changes, size_t count, vk_sample *samples) {
    static const uint32_t flags[] = {
        [VK_LOW] = 0,
        [VK_HIGH] = VK_PIN_HIGH,
        [VK_FLOATING] = VK_PIN_FLOATING,
        [VK_UNKNOWN] = VK_PIN_HIGH | VK_PIN_UNKNOWN,
        [VK_WEAK_HIGH] = VK_PIN_FLOATING | VK_PIN_WEAK,
    };
    const uint32_t clk = merger->line[VK_CLK];
    const uint32_t dio = merger->line[VK_DIO];
    vk_sample open = merger->open;
    vk_sample *next = samples;
    for (const vk_change *change = changes; change < changes + count; change++) {
        vk_pin pin = (vk_pin)((change->line == clk) * VK_CLK + (change->line == dio) * VK_DIO);
        *next = open;
        next += change->time != open.time;
        open = (vk_sample){change->time, vk_pins_with(open.pins, pin, flags[change->level])};
    }
    merger->open = open;
    return (size_t)(next - samples);
}

static bool next_batch(vk_read_ahead *pump) {
    vk_source *source = pump->source;
    const uint32_t *line = source->line;
    pump->batch.count = 0;
    while (pump->opening_used < source->opening.count && pump->batch.count < VK_BATCH) {
        vk_change change = source->opening.at[pump->opening_used++];
        if (change.line == line[VK_STB] || change.line == line[VK_CLK] ||
            change.line == line[VK_DIO])
            pump->batch.at[pump->batch.count++] = change;
    }
    return pump->batch.count || source->opening_is_all ||
           vk_wave_read(&source->wave, &pump->batch, &pump->error);
}

static void fill(vk_read_ahead *pump, block *next) {
    next->count = 0;
    next->last = false;
    while (next->count < BLOCK_SAMPLES && !next->last) {
        next->failed = !next_batch(pump);
        next->last = next->failed || !pump->batch.count;
        next->count +=
            vk_merge(&pump->merger, pump->batch.at, pump->batch.count, next->at + next->count);
    }
    if (next->last)
        next->at[next->count++] = pump->merger.open;
    next->end = next->last ? pump->source->wave.end : next->at[next->count - 1].time;
    next->progress = pump->source->wave.progress;
}

static void *read_ahead(void *context) {
    vk_read_ahead *pump = context;
    for (bool done = false; !done;) {
        block *next = &pump->blocks[pump->filled % BLOCKS];
        fill(pump, next);
        pthread_mutex_lock(&pump->lock);
        pump->filled++;
        pthread_cond_signal(&pump->moved);
        while (!next->last && !pump->stop && pump->filled + 1 >= pump->taken + BLOCKS)
            pthread_cond_wait(&pump->moved, &pump->lock);
        done = next->last || pump->stop;
        pthread_mutex_unlock(&pump->lock);
    }
    return NULL;
}

bool vk_read_ahead_start(vk_source *source, vk_error *error) {
    /* Not calloc: a small file must not pay for blocks that it never touches. */
    vk_read_ahead *pump = malloc(sizeof *pump);
    if (!pump)
        return VK_NO_MEMORY(error);
    memset(pump, 0, offsetof(vk_read_ahead, batch));
    memset(&pump->error, 0, offsetof(vk_read_ahead, blocks) - offsetof(vk_read_ahead, error));
    source->pump = pump;
    pump->source = source;
    pump->merger = vk_merger_for(source->line, source->wave.start);
    pthread_mutex_init(&pump->lock, NULL);
    pthread_cond_init(&pump->moved, NULL);
    fill(pump, &pump->blocks[pump->filled++]);
    source->first = pump->blocks[0].at[0];
    if (pump->blocks[0].failed) {
        *error = pump->error;
        return false;
    }
    if (!pump->blocks[0].last)
        pump->threaded = pthread_create(&pump->thread, NULL, read_ahead, pump) == 0;
    return true;
}

bool vk_source_read(vk_source *source, const vk_sample **samples, size_t *count, vk_error *error) {
    vk_read_ahead *pump = source->pump;
    *count = 0;
    if (pump->finished)
        return true;
    if (!pump->threaded && pump->taken == pump->filled)
        fill(pump, &pump->blocks[pump->filled++ % BLOCKS]);
    pthread_mutex_lock(&pump->lock);
    while (pump->taken == pump->filled)
        pthread_cond_wait(&pump->moved, &pump->lock);
    const block *next = &pump->blocks[pump->taken++ % BLOCKS];
    /* Waking the reader costs more than a block takes, so it waits for room for several. */
    if (pump->filled - pump->taken <= BLOCKS / 2)
        pthread_cond_signal(&pump->moved);
    pthread_mutex_unlock(&pump->lock);
    pump->finished = next->last;
    if (next->failed) {
        *error = pump->error;
        return false;
    }
    *samples = next->at;
    *count = next->count;
    source->end = next->end;
    source->progress = next->progress;
    return true;
}

void vk_read_ahead_stop(vk_source *source) {
    vk_read_ahead *pump = source->pump;
    if (!pump)
        return;
    if (pump->threaded) {
        pthread_mutex_lock(&pump->lock);
        pump->stop = true;
        pthread_cond_signal(&pump->moved);
        pthread_mutex_unlock(&pump->lock);
        pthread_join(pump->thread, NULL);
    }
    pthread_cond_destroy(&pump->moved);
    pthread_mutex_destroy(&pump->lock);
    free(pump);
    source->pump = NULL;
}
