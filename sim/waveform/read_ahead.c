/* Turns the file's changes into blocks of samples. After the first block, a second thread reads
 * ahead. Parsing takes about as long as simulating, so it pays to do both at the same time. */
#include "sim/engine/causes/deglitch.h"
#include "sim/waveform/guess.h"

#include <pthread.h>

enum { BLOCK_SAMPLES = 16384, BLOCKS = 8 };

typedef struct {
    size_t count;
    vk_time end;
    double progress;
    uint64_t dropped_pulses; /* so far */
    bool last, failed;
    /* The extra room is for the last batch, which may go past BLOCK_SAMPLES. */
    vk_sample at[BLOCK_SAMPLES + VK_BATCH + VK_MAX_VECTOR_BITS + 2];
} block;

struct vk_read_ahead {
    vk_source *source;
    vk_merger merger;
    vk_deglitcher deglitcher;
    vk_sample held[VK_DEGLITCH_HELD]; /* the deglitcher's unfinished samples, for the next block */
    size_t held_count;
    size_t opening_used; /* changes already taken from the source's opening */
    vk_error error;
    bool threaded, finished;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t ring_changed;
    /* Counts of blocks since the start. The block that was taken last is still in use. */
    size_t filled, taken;
    bool stop;
    vk_batch *batch;
    block *blocks; /* a ring of BLOCKS */
};

/* Takes changes from the opening, which is in memory, and then from the file. An empty batch means
 * the end of the file. */
static bool next_batch(vk_read_ahead *reader) {
    vk_source *source = reader->source;
    reader->batch->count = 0;
    while (reader->opening_used < source->opening.count && reader->batch->count < VK_BATCH) {
        vk_change change = source->opening.at[reader->opening_used++];
        if (vk_merger_uses(&reader->merger, change.line))
            reader->batch->at[reader->batch->count++] = change;
    }
    return reader->batch->count || source->opening_is_all ||
           vk_wave_read(&source->wave, reader->batch, &reader->error);
}

static void invert(block *next, size_t first, vk_pins mask) {
    for (size_t i = first; i < next->count; i++)
        next->at[i].pins = vk_pins_inverted(next->at[i].pins, mask);
}

static void deglitch(vk_read_ahead *reader, block *next) {
    size_t finished = vk_deglitch(&reader->deglitcher, next->at, reader->held_count, next->count);
    reader->held_count = next->last ? 0 : next->count - finished;
    next->count -= reader->held_count;
    memcpy(reader->held, next->at + next->count, reader->held_count * sizeof *reader->held);
}

static void fill_block(vk_read_ahead *reader, block *next) {
    memcpy(next->at, reader->held, reader->held_count * sizeof *reader->held);
    next->count = reader->held_count;
    next->last = false;
    while (next->count < BLOCK_SAMPLES && !next->last) {
        next->failed = !next_batch(reader);
        next->last = next->failed || !reader->batch->count;
        next->count += vk_merge(&reader->merger, reader->batch->at, reader->batch->count,
                                next->at + next->count);
    }
    if (next->last)
        next->at[next->count++] = reader->merger.open;
    if (reader->source->inverted)
        invert(next, reader->held_count, reader->source->inverted);
    if (reader->deglitcher.shortest)
        deglitch(reader, next);
    next->dropped_pulses = reader->deglitcher.dropped;
    next->end = next->last ? reader->source->wave.end : next->at[next->count - 1].time;
    next->progress = reader->source->wave.progress;
}

static bool ring_is_full(const vk_read_ahead *reader) {
    return reader->filled + 1 >= reader->taken + BLOCKS; /* one block is still in use */
}

static void *read_ahead(void *context) {
    vk_read_ahead *reader = context;
    for (bool done = false; !done;) {
        block *next = &reader->blocks[reader->filled % BLOCKS];
        fill_block(reader, next);
        pthread_mutex_lock(&reader->lock);
        reader->filled++;
        pthread_cond_signal(&reader->ring_changed);
        while (!next->last && !reader->stop && ring_is_full(reader))
            pthread_cond_wait(&reader->ring_changed, &reader->lock);
        done = next->last || reader->stop;
        pthread_mutex_unlock(&reader->lock);
    }
    return NULL;
}

bool vk_read_ahead_start(vk_source *source, vk_error *error) {
    vk_read_ahead *reader = calloc(1, sizeof *reader);
    if (!reader)
        return VK_NO_MEMORY(error);
    source->reader = reader;
    reader->source = source;
    reader->deglitcher.shortest = source->wave.hints.deglitch;
    pthread_mutex_init(&reader->lock, NULL);
    pthread_cond_init(&reader->ring_changed, NULL);
    /* These are not cleared, because a small file would spend time on blocks that it never uses. */
    reader->batch = malloc(sizeof *reader->batch);
    reader->blocks = malloc(BLOCKS * sizeof *reader->blocks);
    if (!reader->batch || !reader->blocks ||
        !vk_merger_start(&reader->merger, &source->wave, source->line, source->line_count))
        return VK_NO_MEMORY(error);
    fill_block(reader, &reader->blocks[reader->filled++]);
    source->first = reader->blocks[0].at[0];
    if (reader->blocks[0].failed) {
        *error = reader->error;
        return false;
    }
    if (!reader->blocks[0].last)
        reader->threaded = pthread_create(&reader->thread, NULL, read_ahead, reader) == 0;
    return true;
}

bool vk_source_read(vk_source *source, const vk_sample **samples, size_t *count, vk_error *error) {
    vk_read_ahead *reader = source->reader;
    *count = 0;
    if (reader->finished)
        return true;
    if (!reader->threaded && reader->taken == reader->filled)
        fill_block(reader, &reader->blocks[reader->filled++ % BLOCKS]);
    pthread_mutex_lock(&reader->lock);
    while (reader->taken == reader->filled)
        pthread_cond_wait(&reader->ring_changed, &reader->lock);
    const block *next = &reader->blocks[reader->taken++ % BLOCKS];
    /* Waking the thread takes longer than one block does, so wake it only when half are free. */
    if (reader->filled - reader->taken <= BLOCKS / 2)
        pthread_cond_signal(&reader->ring_changed);
    pthread_mutex_unlock(&reader->lock);
    reader->finished = next->last;
    if (next->failed) {
        *error = reader->error;
        return false;
    }
    *samples = next->at;
    *count = next->count;
    source->end = next->end;
    source->dropped_pulses = next->dropped_pulses;
    source->progress = next->progress;
    return true;
}

void vk_read_ahead_stop(vk_source *source) {
    vk_read_ahead *reader = source->reader;
    if (!reader)
        return;
    if (reader->threaded) {
        pthread_mutex_lock(&reader->lock);
        reader->stop = true;
        pthread_cond_signal(&reader->ring_changed);
        pthread_mutex_unlock(&reader->lock);
        pthread_join(reader->thread, NULL);
    }
    pthread_cond_destroy(&reader->ring_changed);
    pthread_mutex_destroy(&reader->lock);
    vk_merger_free(&reader->merger);
    free(reader->batch);
    free(reader->blocks);
    free(reader);
    source->reader = NULL;
}
