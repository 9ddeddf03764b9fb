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
    vk_error error;
    bool threaded, finished;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t moved;
    size_t filled, taken; /* counts of blocks since the start; the last one taken is still in use */
    bool stop;
    vk_batch *batch;
    block *blocks; /* a ring of BLOCKS */
};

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

static void fill(vk_read_ahead *reader, block *next) {
    next->count = 0;
    next->last = false;
    while (next->count < BLOCK_SAMPLES && !next->last) {
        next->failed = !next_batch(reader);
        next->last = next->failed || !reader->batch->count;
        next->count += vk_merge(&reader->merger, reader->batch->at, reader->batch->count,
                                next->at + next->count);
    }
    if (next->last)
        next->at[next->count++] = reader->merger.open;
    next->end = next->last ? reader->source->wave.end : next->at[next->count - 1].time;
    next->progress = reader->source->wave.progress;
}

static void *read_ahead(void *context) {
    vk_read_ahead *reader = context;
    for (bool done = false; !done;) {
        block *next = &reader->blocks[reader->filled % BLOCKS];
        fill(reader, next);
        pthread_mutex_lock(&reader->lock);
        reader->filled++;
        pthread_cond_signal(&reader->moved);
        while (!next->last && !reader->stop && reader->filled + 1 >= reader->taken + BLOCKS)
            pthread_cond_wait(&reader->moved, &reader->lock);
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
    pthread_mutex_init(&reader->lock, NULL);
    pthread_cond_init(&reader->moved, NULL);
    /* Not calloc: a small file must not pay for blocks that it never touches. */
    reader->batch = malloc(sizeof *reader->batch);
    reader->blocks = malloc(BLOCKS * sizeof *reader->blocks);
    if (!reader->batch || !reader->blocks ||
        !vk_merger_start(&reader->merger, &source->wave, source->line, source->line_count))
        return VK_NO_MEMORY(error);
    fill(reader, &reader->blocks[reader->filled++]);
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
        fill(reader, &reader->blocks[reader->filled++ % BLOCKS]);
    pthread_mutex_lock(&reader->lock);
    while (reader->taken == reader->filled)
        pthread_cond_wait(&reader->moved, &reader->lock);
    const block *next = &reader->blocks[reader->taken++ % BLOCKS];
    /* Waking the reader costs more than a block takes, so it waits for room for several. */
    if (reader->filled - reader->taken <= BLOCKS / 2)
        pthread_cond_signal(&reader->moved);
    pthread_mutex_unlock(&reader->lock);
    reader->finished = next->last;
    if (next->failed) {
        *error = reader->error;
        return false;
    }
    *samples = next->at;
    *count = next->count;
    source->end = next->end;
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
        pthread_cond_signal(&reader->moved);
        pthread_mutex_unlock(&reader->lock);
        pthread_join(reader->thread, NULL);
    }
    pthread_cond_destroy(&reader->moved);
    pthread_mutex_destroy(&reader->lock);
    vk_merger_free(&reader->merger);
    free(reader->batch);
    free(reader->blocks);
    free(reader);
    source->reader = NULL;
}
